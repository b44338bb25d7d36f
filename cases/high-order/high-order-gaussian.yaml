title: Gaussian at high order
description: A narrow bump drifts diagonally, which shows the order of accuracy.
reference: Barsukow, Chandrashekar, Klingenberg and Lechner (2025), §5.1 and Table 4
equation: { type: advection, velocity: [1, 1] }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [64, 64] }
define:
  r: hypot(mod(x - t, 1) - 0.5, mod(y - t, 1) - 0.5)
initial: &bump
  q: 0.8 + exp(-(r/0.05)^2)
exact: *bump
boundaries: periodic
scheme: { order: 5 }
time: { end: 0.1 }
