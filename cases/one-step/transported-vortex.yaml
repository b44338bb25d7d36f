title: Isentropic vortex, by transported increments
description: A smooth vortex drifts once through a periodic box.
reference: Duraisamy, Fully Discrete Active Flux Method based on Transported Acoustic Increments for the Compressible Euler Equations, §5.1
equation: { type: euler }
mesh: { type: cartesian, x: [0, 10], y: [-5, 5], cells: [64, 64] }
define:
  X: mod(x - t, 10) - 5
  spin: 5 / (2 * pi) * exp((1 - X^2 - y^2) / 2)
  T: 1 - (gamma - 1) / (2 * gamma) * spin^2
initial: &vortex
  rho: T^(1 / (gamma - 1))
  u: 1 - spin * y
  v: spin * X
  p: T^(gamma / (gamma - 1))
exact: *vortex
boundaries: periodic
scheme: { type: one-step }
time: { end: 10 }
