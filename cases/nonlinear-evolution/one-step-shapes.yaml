title: Four shapes with a power-law limiter
description: A bell, a square, a triangle and an arch are carried round a periodic line with few ripples.
reference: Barsukow (2021), Figure 5, with the profile of Jiang and Shu (1996)
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 3.5], cells: 250 }
define:
  s: mod(x - t, 3.5)/1.75 - 1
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
scheme: { type: one-step }
time: { end: 3.5 }
