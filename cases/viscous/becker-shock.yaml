title: Becker's viscous shock
description: A shock whose inside is resolved travels without changing its profile.
reference: Becker (1922), at the Mach number √2.5, where the density doubles and the profile is explicit
equation: { type: euler, viscosity: 0.03, prandtl: 0.75 }
mesh: { type: cartesian, x: [-1, 1], y: [0, 0.5], cells: [64, 4] }
define:
  drift: 0.25
  width: 8*gamma * viscosity / (3 * (gamma + 1))
  # The speed of the gas as the shock sees it.
  relative: 1 - 1 / (1 + sqrt(1 + 4*exp((drift*t - x) / width)))
  density: 1 / relative
  pressure: density * (gamma - 1)/gamma * (1.5 - relative^2 / 2)
initial: { rho: density, u: relative + drift, p: pressure }
exact: { rho: density, u: relative + drift, p: pressure }
boundaries: { left: inflow, right: inflow, default: periodic }
time: { end: 1 }
