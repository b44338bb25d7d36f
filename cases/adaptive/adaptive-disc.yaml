title: Advected disc, adaptive
description: Fine patches travel with the rim of a disc.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.1
equation: { type: advection, velocity: [1, 0.5] }
mesh:
  type: cartesian
  x: [0, 1]
  y: [0, 1]
  cells: [128, 128]
  refine: { levels: 2, criterion: jump_q > 1e-4 }
define:
  r: hypot(mod(x - t, 1) - 0.5, mod(y - t / 2, 1) - 0.5)
initial: &disc
  q: (tanh((r + 0.15) / 0.02) - tanh((r - 0.15) / 0.02)) / 2
exact: *disc
boundaries: periodic
scheme: { type: one-step }
time: { end: 1 }
