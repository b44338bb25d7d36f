title: Step in a reversing swirl, adaptive
description: Fine patches follow a step that a swirl winds up, and unwinds by t = 1.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.3.2
equation: { type: advection, streamFunction: sin(pi * x)^2 * sin(pi * y)^2 * cos(pi * t) / pi }
mesh:
  type: cartesian
  x: [0, 1]
  y: [0, 1]
  cells: [128, 128]
  refine: { levels: 3, criterion: jump_q > 1e-3 }
initial: &step
  q: x <= 0.5
exact: *step
boundaries: { left: outflow, right: outflow, default: periodic }
scheme: { type: one-step, limiter: blend, flux: constant-preserving }
time: { end: 1 }
output: { every: 0.5 }
