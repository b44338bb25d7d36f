title: Four shapes within bounds
description: A bell, a square, a triangle and an arch are carried round a periodic line without leaving [0, 1].
reference: Jiang and Shu (1996); Abgrall, Jiao, Liu and Wu (2025), Example 1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [-1, 1], cells: 400 }
define:
  s: mod(x + 1 - t, 2) - 1
  delta: 0.005
  beta: log(2) / (36*delta^2)
  bell: (exp(-beta*(s + 0.7 - delta)^2) + 4*exp(-beta*(s + 0.7)^2) + exp(-beta*(s + 0.7 + delta)^2)) / 6
  left: sqrt(max(1 - 100*(s - 0.5 + delta)^2, 0))
  right: sqrt(max(1 - 100*(s - 0.5 - delta)^2, 0))
  arch: (left + 4*sqrt(max(1 - 100*(s - 0.5)^2, 0)) + right) / 6
  shapes: 'abs(s + 0.7) <= 0.1 ? bell : abs(s + 0.3) <= 0.1 ? 1 : abs(s - 0.5) <= 0.1 ? arch : max(1 - 10*abs(s - 0.1), 0)'
initial:
  q: shapes
exact: { q: shapes }
boundaries: { default: periodic }
scheme: { type: pampa, bounds: strict }
time: { end: 2 }
