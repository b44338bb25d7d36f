title: Kelvin-Helmholtz instability at Mach 0.01
description: Two slow shear layers roll up, which a scheme that is not fit for low Mach numbers suppresses.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.2.4
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 2], y: [-0.5, 0.5], cells: [128, 64] }
define:
  mach: 0.01
  layer: sin(16*pi * min(max(abs(y) - 1/4, -1/32), 1/32))
initial:
  rho: gamma + 0.001 * layer
  u: mach * layer
  v: 0.1 * mach * sin(2*pi*x)
  p: 1
boundaries: periodic
scheme: { type: global-flux }
time: { end: 80 }
