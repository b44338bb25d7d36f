title: Nonlinear acoustic pulse
description: A Gaussian of compressed gas spreads as a ring, which should stay round.
reference: Duraisamy, Fully Discrete Active Flux Method based on Transported Acoustic Increments for the Compressible Euler Equations, §5.2, on a box that the ring does not reach
equation: { type: euler }
mesh: { type: cartesian, x: [-4, 4], y: [-4, 4], cells: [160, 160] }
define:
  density: 1 + 0.25 * exp(-20 * (x^2 + y^2))
initial: { rho: density, p: density^gamma / gamma }
boundaries: periodic
scheme: { type: one-step }
time: { end: 2.5 }
