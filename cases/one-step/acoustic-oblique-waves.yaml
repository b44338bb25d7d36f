title: Oblique sound waves
description: A train of Gaussian pressure ridges, at an angle to the grid, splits into two that run apart.
reference: Barsukow, Hohm, Klingenberg and Roe, The Active Flux Scheme on Cartesian Grids and Its Low Mach Number Limit (2019), §5.2
equation: { type: acoustics }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [100, 100] }
define:
  # The paper prints the spacing and the width the other way round, which is not periodic.
  spacing: 1 / sqrt(5)
  width: 0.1
  a: mod((2 * x + y) / sqrt(5) - t, spacing)
  b: mod((2 * x + y) / sqrt(5) + t, spacing)
  forward: exp(-(a / width)^2) + exp(-((a - spacing) / width)^2) + exp(-((a + spacing) / width)^2) + exp(-((a - 2 * spacing) / width)^2)
  backward: exp(-(b / width)^2) + exp(-((b - spacing) / width)^2) + exp(-((b + spacing) / width)^2) + exp(-((b - 2 * spacing) / width)^2)
initial: { p: forward }
exact:
  p: (forward + backward) / 2
  u: (forward - backward) / sqrt(5)
  v: (forward - backward) / sqrt(20)
boundaries: periodic
scheme: { type: one-step }
time: { end: 0.1 }
