title: Spherical Sedov blast
description: A point explosion on the axis drives a spherical shock to radius 1, with a peak density of 6.
reference: Sedov (1959); the energy is that of Kamm and Timmes (2007)
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, axisymmetric: true, x: [-1.2, 1.2], y: [0, 1.2], cells: [160, 80] }
define:
  energy: 0.851072
  width: 1.5*max(dx, dy)
initial:
  rho: 1
  p: (gamma - 1)*energy*exp(-(x^2 + y^2)/width^2)/(sqrt(pi)*width)^3 + 1e-8
boundaries: { bottom: axis, default: outflow }
time: { end: 1 }
