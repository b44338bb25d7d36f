title: Planar Sedov blast with bound-preserving PAMPA
description: The energy of one cell drives two shocks into cold gas; they reach ±0.5.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 9
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [-1, 1], cells: 401 }
define:
  # The middle cell of an odd line, or the middle two of an even one.
  width: 'mod(floor(2/dx + 0.5), 2) == 1 ? dx : 2*dx'
initial:
  rho: 1
  p: '(gamma - 1) * (abs(x) < 0.5001*width ? 0.538548 / width : 1e-12)'
boundaries: { default: outflow }
scheme: { type: pampa }
time: { end: 0.5 }
