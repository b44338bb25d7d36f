title: Hartmann flow
description: A magnetic field across a channel brakes the flow, and flattens its profile.
reference: Hartmann (1937), with perfectly conducting walls
equation: { type: mhd, viscosity: 0.2, prandtl: 1.25, resistivity: 0.2, gravity: [g, 0] }
mesh: { type: cartesian, x: [0, 4], y: [-1, 1], cells: [8, 24] }
define:
  g: 0.02
  Ha: 1 / sqrt(viscosity * resistivity)
initial: { rho: 1, By: 1, p: 1 }
# The steady state, as far as the gas is incompressible.
exact:
  u: g * resistivity * (1 - cosh(Ha*y) / cosh(Ha))
  Bx: g * (sinh(Ha*y) / (Ha * cosh(Ha)) - y)
boundaries:
  left: periodic
  right: periodic
  default: { type: no-slip, T: 1 }
time: { end: 16 }
output: { field: u }
