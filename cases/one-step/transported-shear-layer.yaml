title: Shear layers at Mach 0.01
description: Two thin shear layers roll up on a coarse grid, without spurious secondary vortices.
reference: Duraisamy, Fully Discrete Active Flux Method based on Transported Acoustic Increments for the Compressible Euler Equations, §5.3
equation: { type: euler }
mesh: { type: cartesian, x: [0, 2], y: [-0.5, 0.5], cells: [64, 32] }
define:
  mach: 0.01
  side: sin(16 * pi * max(-1 / 32, min(1 / 32, abs(y) - 1 / 4)))
initial:
  rho: gamma + 0.001 * side
  u: mach * side
  v: 0.1 * mach * sin(2 * pi * x)
  p: 1
boundaries: periodic
scheme: { type: one-step }
time: { end: 0.8 / mach }
