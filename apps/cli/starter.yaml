# `activeflux check FILE` finds mistakes, and `activeflux list` shows more cases to start from.
title: A blast in a box
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 1.5], y: [0, 1], cells: [120, 80] }

# Named formulas of x, y, t and the names above them.
define:
  r: hypot(x - 0.5, y - 0.4)

# Primitive variables. The velocity, u and v, is zero unless it is given. Formulas with ? : or a comma need quotes.
initial:
  rho: 1
  p: 'r < 0.1 ? 10 : 0.1'

# left, right, bottom, top or default: periodic, wall, outflow, inflow or farfield.
boundaries:
  right: outflow
  default: wall

time: { end: 0.4 }
output: { every: 0.1, formats: [png, vtk, csv] }
