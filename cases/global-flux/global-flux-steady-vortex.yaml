title: Steady isentropic vortex
description: A vortex at rest is kept to second order by a first-order scheme.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.2.1 and Table 2
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 10], y: [0, 10], cells: [80, 80] }
define:
  a: x - 5
  b: y - 5
  swirl: 5 / (2*pi) * exp((1 - a^2 - b^2) / 2)
  temperature: 1 - (gamma - 1) * swirl^2 / (2*gamma)
  density: temperature^(1 / (gamma - 1))
initial: &vortex { rho: density, u: -swirl*b, v: swirl*a, p: density * temperature }
exact: *vortex
boundaries: periodic
scheme: { type: global-flux }
time: { end: 1 }
