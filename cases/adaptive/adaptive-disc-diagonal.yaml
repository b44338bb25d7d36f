title: Disc crossing a refined diagonal
description: A smooth disc drifts in and out of fixed fine blocks.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.1
equation: { type: advection, velocity: [1, 0.5] }
mesh:
  type: cartesian
  x: [0, 1]
  y: [0, 1]
  cells: [256, 256]
  refine:
    levels: 1
    # The four blocks of a 4 × 4 partition that run from the upper left to the lower right.
    regions: [{ where: floor(4 * x) + floor(4 * y) == 3 }]
define:
  r: hypot(mod(x - t, 1) - 0.5, mod(y - t / 2, 1) - 0.5)
initial: &disc
  q: (tanh((r + 0.15) / 0.02) - tanh((r - 0.15) / 0.02)) / 2
exact: *disc
boundaries: periodic
scheme: { type: one-step }
time: { end: 1 }
