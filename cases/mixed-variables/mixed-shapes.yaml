title: Four shapes with a MOOD cascade
description: A bell, a square, a triangle and an arch are carried ten times round a periodic line.
reference: Jiang and Shu (1996); Abgrall (2023), Figure 3
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 300 }
define:
  s: 2*mod(x - t, 1) - 1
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
scheme: { type: mixed-variables, cfl: 0.4 }
time: { end: 10 }
