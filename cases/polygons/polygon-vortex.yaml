title: Moving vortex on polygons
description: An isentropic vortex travels half the diagonal of its box without changing.
reference: Abgrall, Boscheri and Liu (2025), §4.2.3
equation: { type: euler, gamma: 1.4 }
mesh: { type: polygons, x: [-20, 20], y: [-20, 20], cells: [54, 63], staggered: true }
define:
  a: (x + 10 - t) / 2
  b: (y + 10 - t * sqrt(2) / 2) / 2
  swirl: 5 / (2*pi) * exp((1 - a^2 - b^2) / 2)
  temperature: 1 - (gamma - 1) * swirl^2 / (2*gamma)
initial: &vortex
  rho: temperature^(1 / (gamma - 1))
  u: 1 - swirl * b
  v: sqrt(2) / 2 + swirl * a
  p: temperature^(gamma / (gamma - 1))
exact: *vortex
boundaries: { default: farfield }
time: { end: 20 }
