title: Round jet
description: A light Mach 6 jet inflates a cocoon of its own dyed gas behind a bow shock.
reference: After Norman, Smarr, Winkler and Smith (1982)
equation: { type: euler, gamma: 5/3, tracers: [dye] }
mesh: { type: cartesian, axisymmetric: true, x: [0, 20], y: [0, 8], cells: [200, 80] }
initial: { rho: 10, p: 0.6 }
boundaries:
  left:
    - { type: inflow, where: y < 1, rho: 1, u: 6, p: 0.6, dye: 1 }
    - wall
  bottom: axis
  default: outflow
time: { end: 11 }
output: { logarithmic: true }
