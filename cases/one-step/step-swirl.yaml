title: Step in a reversing swirl
description: A swirl winds up a step and unwinds it by t = 1, while the limiter keeps it between 0 and 1.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.3.2
equation: { type: advection, streamFunction: sin(pi * x)^2 * sin(pi * y)^2 * cos(pi * t) / pi }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [128, 128] }
initial: &step
  q: x <= 0.5
exact: *step
boundaries: { left: outflow, right: outflow, default: periodic }
scheme: { type: one-step, limiter: blend, flux: constant-preserving }
time: { end: 1 }
output: { every: 0.5 }
