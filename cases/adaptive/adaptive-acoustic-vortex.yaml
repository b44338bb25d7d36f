title: Acoustic vortex over a refined diagonal
description: A stationary vortex lies across the corners of fine blocks, and stays stable because they own the points there.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.6
equation: { type: acoustics }
mesh:
  type: cartesian
  x: [-1, 1]
  y: [-1, 1]
  cells: [64, 64]
  refine:
    levels: 1
    # The four blocks of a 4 × 4 partition that run from the upper left to the lower right.
    regions: [{ where: floor(2 * x) + floor(2 * y) == -1 }]
define:
  r: hypot(x, y)
  spin: 'r <= 0.2 ? 5 : r <= 0.4 ? 2 / r - 5 : 0'
initial: { p: 0, u: -spin * y, v: spin * x }
exact: { p: 0, u: -spin * y, v: spin * x }
boundaries: periodic
scheme: { type: one-step }
time: { end: 50 }
