title: Ring of short sound waves
description: A ring-shaped wave packet splits in two, and the inner half comes to a focus.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.5.2
equation: { type: acoustics }
mesh: { type: cartesian, x: [-1.5, 1.5], y: [-1.5, 1.5], cells: [512, 512] }
define:
  r: hypot(x, y)
initial: { p: 2 + exp(-100 * (r - 0.5)^2) * sin(100 * r) }
boundaries: periodic
scheme: { type: one-step, evolution: eymann-roe }
time: { end: 0.9 }
output: { every: 0.3 }
