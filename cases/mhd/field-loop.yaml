title: Field loop
description: A weak ring of field drifts twice round the box. It should keep its shape, and gain no field across the plane.
reference: Gardiner and Stone (2005)
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [-1, 1], y: [-0.5, 0.5], cells: [128, 64] }
initial:
  rho: 1
  u: 2
  v: 1
  w: 1
  Az: 1e-3 * max(0.3 - hypot(x, y), 0)
  p: 1
boundaries: periodic
time: { end: 2 }
output: { field: magnetic-pressure }
