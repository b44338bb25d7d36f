title: Planar Sedov blast
description: The energy of one cell drives two shocks into cold gas, with a peak density of 6.
reference: Sedov (1959); Duan, Barsukow and Klingenberg (2024), Example D.4
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [-2, 2], cells: 801 }
define:
  # The middle cell of an odd line, or the middle two of an even one.
  width: 'mod(floor(4/dx + 0.5), 2) == 1 ? dx : 2*dx'
initial:
  rho: 1
  p: '(gamma - 1) * (abs(x) < 0.5001*width ? 3.2e6 / width : 1e-12)'
boundaries: { default: outflow }
time: { end: 0.001 }
