title: Mach 800 jet in a field of B² = 20000
description: The right half of a dense jet that bores along the field into a plasma with β = 1e-4.
reference: Wu and Shu (2018); Duan, Chandrashekar and Klingenberg (2025), Example 4.8
equation: { type: mhd, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 0.5], y: [0, 1.5], cells: [100, 300] }
define:
  field: sqrt(20000)
initial: { rho: 0.14, By: field, p: 1 }
boundaries:
  left: mirror
  bottom:
    - { type: inflow, where: x < 0.05, rho: 1.4, v: 800, By: field, p: 1 }
    - outflow
  default: outflow
time: { end: 0.002 }
