title: Cone at high order
description: A cone crosses the box five times, and keeps more of its tip the higher the order.
reference: Barsukow, Chandrashekar, Klingenberg and Lechner (2025), §5.1
equation: { type: advection, velocity: [1, 1] }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [101, 101] }
define:
  r: hypot(mod(x - t, 1) - 0.5, mod(y - t, 1) - 0.5)
initial: &cone
  q: max(0, 1 - r/0.2)
exact: *cone
boundaries: periodic
scheme: { order: 5 }
time: { end: 5 }
