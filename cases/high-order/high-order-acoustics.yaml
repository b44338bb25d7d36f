title: Standing sound waves at high order
description: Two crossed standing waves swing five times.
reference: Barsukow, Chandrashekar, Klingenberg and Lechner (2025), §5.2, with the sign of the exact velocity corrected
equation: { type: acoustics, c: 1 }
mesh: { type: cartesian, x: [-1, 1], y: [-1, 1], cells: [60, 60] }
initial: &waves
  p: cos(2*pi*c*t) * (sin(2*pi*x) + sin(2*pi*y))
  u: -sin(2*pi*c*t) * cos(2*pi*x)
  v: -sin(2*pi*c*t) * cos(2*pi*y)
exact: *waves
boundaries: periodic
scheme: { order: 5 }
time: { end: 5 }
