title: Current sheets
description: Two sheets where the field reverses are shaken until they tear into islands, which merge.
reference: Gardiner and Stone (2005)
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 2], y: [0, 2], cells: [256, 256] }
initial:
  rho: 1
  u: 0.1*sin(pi*y)
  By: 'abs(x - 1) < 0.5 ? -1 : 1'
  p: 0.1
boundaries: periodic
time: { end: 5 }
output: { field: p }
