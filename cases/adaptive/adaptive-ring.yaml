title: Ring of short sound waves, adaptive
description: Fine patches follow the two halves of a wave packet, one of which comes to a focus.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.5.2
equation: { type: acoustics }
mesh:
  type: cartesian
  x: [-1.5, 1.5]
  y: [-1.5, 1.5]
  cells: [128, 128]
  refine: { levels: 3, criterion: jump_p > 1e-3 }
define:
  r: hypot(x, y)
initial: { p: 2 + exp(-100 * (r - 0.5)^2) * sin(100 * r) }
boundaries: periodic
scheme: { type: one-step, evolution: eymann-roe }
time: { end: 0.9 }
output: { every: 0.3 }
