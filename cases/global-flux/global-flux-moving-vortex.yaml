title: Moving isentropic vortex
description: The vortex crosses the box once, which shows that the scheme is of first order in unsteady flow.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.2.1 and Table 3
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 10], y: [0, 10], cells: [80, 80] }
define:
  a: mod(x - t, 10) - 5
  b: mod(y - t, 10) - 5
  swirl: 5 / (2*pi) * exp((1 - a^2 - b^2) / 2)
  temperature: 1 - (gamma - 1) * swirl^2 / (2*gamma)
  density: temperature^(1 / (gamma - 1))
initial: &vortex { rho: density, u: 1 - swirl*b, v: 1 + swirl*a, p: density * temperature }
exact: *vortex
boundaries: periodic
scheme: { type: global-flux }
time: { end: 10 }
