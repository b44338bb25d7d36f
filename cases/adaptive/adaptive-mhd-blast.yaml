title: Magnetised blast, adaptive
description: Three refinements follow the fronts of a blast in a diagonal field.
reference: Duan, Chandrashekar and Klingenberg (2025), Example 4.6
equation: { type: mhd, gamma: 5/3 }
mesh:
  type: cartesian
  x: [-0.5, 0.5]
  y: [-0.5, 0.5]
  cells: [64, 64]
  refine: { levels: 3 }
initial:
  rho: 1
  Bx: 1/sqrt(2)
  By: 1/sqrt(2)
  p: 'hypot(x, y) < 0.1 ? 10 : 0.1'
boundaries: outflow
time: { end: 0.2 }
