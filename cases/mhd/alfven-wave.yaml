title: Circularly polarised Alfvén wave
description: An exact nonlinear wave travels one wavelength at an angle to the grid.
reference: Tóth (2000); Gardiner and Stone (2005)
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [0, sqrt(5)], y: [0, sqrt(5)/2], cells: [64, 32] }
define:
  kx: 1/sqrt(5)
  ky: 2/sqrt(5)
  phase: 2*pi*(kx*x + ky*y - t)
  inPlane: 0.1*sin(phase)
  outOfPlane: 0.1*cos(phase)
initial: &solution
  rho: 1
  u: ky*inPlane
  v: -kx*inPlane
  w: -outOfPlane
  Bx: kx - ky*inPlane
  By: ky + kx*inPlane
  Bz: outOfPlane
  p: 0.1
exact: *solution
boundaries: periodic
time: { end: 1 }
