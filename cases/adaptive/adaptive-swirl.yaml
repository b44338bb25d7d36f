title: Reversing swirl, adaptive
description: Fine patches follow two Gaussians as a swirl stretches and restores them; the exact solution holds at whole times only.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.3.1
equation: { type: advection, streamFunction: sin(pi * x)^2 * sin(pi * y)^2 * cos(pi * t) / pi }
mesh:
  type: cartesian
  x: [0, 1]
  y: [0, 1]
  cells: [128, 128]
  refine: { levels: 2, criterion: jump_q > 1e-4 }
initial: &gaussians
  q: exp(-100 * ((x - 0.5)^2 + (y - 0.25)^2)) + exp(-100 * ((x - 0.5)^2 + (y - 0.75)^2))
exact: *gaussians
boundaries: periodic
scheme: { type: one-step }
time: { end: 1 }
