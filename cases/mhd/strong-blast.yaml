title: Strongly magnetised blast
description: An explosion in a plasma whose gas pressure is 2.5e-4 of its magnetic pressure.
reference: Balsara and Spicer (1999)
equation: { type: mhd, gamma: 1.4 }
mesh: { type: cartesian, x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [256, 256] }
initial:
  rho: 1
  Bx: 100/sqrt(4*pi)
  p: 'hypot(x, y) < 0.1 ? 1000 : 0.1'
boundaries: outflow
time: { end: 0.01 }
