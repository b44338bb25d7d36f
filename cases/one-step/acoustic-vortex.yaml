title: Stationary acoustic vortex
description: A divergence-free vortex stays as it is while sound crosses the grid some seventy times.
reference: Barsukow, Hohm, Klingenberg and Roe, The Active Flux Scheme on Cartesian Grids and Its Low Mach Number Limit (2019), §5.1
equation: { type: acoustics }
mesh: { type: cartesian, x: [-0.75, 0.75], y: [-0.75, 0.75], cells: [50, 50] }
define:
  r: hypot(x, y)
  spin: 'r <= 0.2 ? 5 : r <= 0.4 ? 2 / r - 5 : 0'
initial: { p: 0, u: -spin * y, v: spin * x }
exact: { p: 0, u: -spin * y, v: spin * x }
boundaries: periodic
scheme: { type: one-step }
time: { end: 100 }
