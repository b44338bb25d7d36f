title: Circular Sod problem
description: A disc of dense gas bursts, and the first-order scheme resolves it nearly as a second-order one does.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.2.3
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [-1, 1], y: [-1, 1], cells: [400, 400] }
define:
  s: (hypot(x, y) - 0.5) / 0.01
  # erfc(s)/2, to within 2e-4.
  inside: (1 - tanh(2/sqrt(pi) * (s + 11/123 * s^3))) / 2
initial:
  rho: 0.125 + 0.875 * inside
  p: 0.1 + 0.9 * inside
boundaries: outflow
scheme: { type: global-flux }
time: { end: 0.2 }
