title: Couette flow
description: A sliding lid drags the gas between two plates, and friction warms its middle.
reference: White, Viscous Fluid Flow (2006), section 3-2
equation: { type: euler, viscosity: 0.05, prandtl: 0.72 }
mesh: { type: cartesian, x: [0, 2], y: [0, 1], cells: [8, 12] }
initial: { rho: 1, p: 1 }
# The steady state. Its temperature is 1 + prandtl/7 * y * (1 - y).
exact: { u: y }
boundaries:
  left: periodic
  right: periodic
  bottom: { type: no-slip, T: 1 }
  top: { type: no-slip, u: 1, T: 1 }
time: { end: 16 }
output: { field: T }
