title: Rotating disc, adaptive
description: Fine patches follow the rim of a disc through half a turn.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.2
equation: { type: advection, streamFunction: pi / 2 * (x^2 + y^2) }
mesh:
  type: cartesian
  x: [-1, 1]
  y: [-1, 1]
  cells: [128, 128]
  refine: { levels: 3, criterion: jump_q > 1e-4 }
define:
  r: hypot(x - cos(pi * (t + 1 / 4)) / sqrt(2), y - sin(pi * (t + 1 / 4)) / sqrt(2))
initial: &disc
  q: (tanh((r + 0.15) / 0.02) - tanh((r - 0.15) / 0.02)) / 2
exact: *disc
boundaries: periodic
scheme: { type: one-step }
time: { end: 1 }
