# The case as activeflux runs it, with every default filled in.
title: Isentropic vortex
description: A smooth vortex drifts diagonally without changing, so every change is an error.
reference: Shu (1998); Duan, Barsukow and Klingenberg (2024), Example 5.6
equation:
  type: euler
  gamma: 1.4
mesh:
  type: cartesian
  x: [-5, 5]
  y: [-5, 5]
  cells: [8, 8]
  obstacles: []
define:
  strength: 5
  a: mod(x - t + 5, 10) - 5
  b: mod(y - t + 5, 10) - 5
  swirl: strength / (2*pi) * exp((1 - a^2 - b^2) / 2)
  temperature: 1 - (gamma - 1) * swirl^2 / (2*gamma)
  density: temperature^(1 / (gamma - 1))
initial:
  rho: density
  u: 1 + swirl*b
  v: 1 - swirl*a
  p: density * temperature
exact:
  rho: density
  u: 1 + swirl*b
  v: 1 - swirl*a
  p: density * temperature
boundaries:
  default: periodic
scheme:
  type: global-flux
  order: 1
  limiter: none
  cfl: 0.4
  integrator: ssp-rk2
  outflow: steady
time:
  end: 0.2
output:
  formats: []
  logarithmic: false
