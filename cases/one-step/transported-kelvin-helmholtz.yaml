title: Under-resolved Kelvin-Helmholtz instability
description: A compressible shear flow breaks up into turbulence, with no limiter to hold it together.
reference: Duraisamy, Fully Discrete Active Flux Method based on Transported Acoustic Increments for the Compressible Euler Equations, §5.4
equation: { type: euler }
mesh: { type: cartesian, x: [-1, 1], y: [-1, 1], cells: [64, 64] }
define:
  band: tanh(15 * y + 7.5) - tanh(15 * y - 7.5)
initial:
  rho: 0.5 + 0.75 * band
  u: (band - 1) / 2
  v: 0.1 * sin(2 * pi * x)
  p: 1
boundaries: periodic
scheme: { type: one-step }
time: { end: 15 }
