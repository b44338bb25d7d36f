title: MHD density wave
description: A density wave that dips to 0.01 drifts through a uniform field, for tests of accuracy.
reference: Duan, Chandrashekar and Klingenberg (2025), Example 4.3
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [64, 64] }
initial: &solution
  rho: 1 + 0.99*sin(2*pi*(x + y - 2*t))
  u: 1
  v: 1
  Bx: 0.1
  By: 0.1
  p: 1
exact: *solution
boundaries: periodic
time: { end: 0.1 }
