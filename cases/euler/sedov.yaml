title: Sedov blast
description: The energy of one cell drives a shock into cold gas, reaching radius 1 with a peak density of 6.
reference: Sedov (1959); Duan, Barsukow and Klingenberg (2024), Example 5.8
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [-1.1, 1.1], y: [-1.1, 1.1], cells: [201, 201] }
define:
  # The middle cell of an odd grid, or the middle four of an even one.
  width: 'mod(floor(2.2/dx + 0.5), 2) == 1 ? dx : 2*dx'
  height: 'mod(floor(2.2/dy + 0.5), 2) == 1 ? dy : 2*dy'
  hot: abs(x) < 0.5001*width && abs(y) < 0.5001*height
initial:
  rho: 1
  p: '(gamma - 1) * (hot ? 0.979264 / (width*height) : 1e-12)'
boundaries: { default: outflow }
time: { end: 1 }
