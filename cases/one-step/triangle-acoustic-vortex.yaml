title: Stationary acoustic vortex on triangles
description: The vortex that a Cartesian grid keeps, under an operator that is exact only for uniform vorticity.
reference: Barsukow, Hohm, Klingenberg and Roe, The Active Flux Scheme on Cartesian Grids and Its Low Mach Number Limit (2019), Figure 15
equation: { type: acoustics }
mesh: { type: triangles, x: [-0.75, 0.75], y: [-0.75, 0.75], cells: [33, 38], staggered: true }
define:
  r: hypot(x, y)
  spin: 'r <= 0.2 ? 5 : r <= 0.4 ? 2 / r - 5 : 0'
initial: &vortex { p: 0, u: -spin * y, v: spin * x }
exact: *vortex
boundaries: periodic
scheme: { type: one-step }
time: { end: 100 }
