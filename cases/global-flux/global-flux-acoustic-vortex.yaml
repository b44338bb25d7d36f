title: Steady acoustic vortex
description: A vortex without divergence stands still, where plain finite volumes diffuse it away.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.1.1, with the amplitude that Table 1 implies
equation: { type: acoustics, c: 1 }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [80, 80] }
define:
  radius: 0.45
  amplitude: 12*pi*sqrt(0.1) / (radius * sqrt(315*pi^2 - 2048))
  spin: amplitude * (1 + cos(pi * min(1, hypot(x - 0.5, y - 0.5) / radius)))^2
initial: &vortex
  p: 1
  u: spin * (y - 0.5)
  v: -spin * (x - 0.5)
exact: *vortex
boundaries: periodic
scheme: { type: global-flux }
time: { end: 1 }
