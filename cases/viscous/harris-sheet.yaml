title: Reconnection in a Harris sheet
description: Opposed field lines break and join in a current sheet, and an island grows.
reference: Birn et al. (2001), the resistive form of the GEM challenge, with four times its resistivity
equation: { type: mhd, resistivity: 0.02, viscosity: 0.02 * rho }
mesh: { type: cartesian, x: [-12.8, 12.8], y: [-6.4, 6.4], cells: [256, 128] }
define:
  density: 0.2 + sech(2*y)^2
initial:
  rho: density
  p: density / 2
  Az: log(cosh(2*y)) / 2 + 0.1 * cos(pi*x / 12.8) * cos(pi*y / 12.8)
boundaries: { left: periodic, right: periodic, default: wall }
time: { end: 80 }
output: { field: current }
