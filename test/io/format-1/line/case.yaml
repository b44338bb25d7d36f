# The case as activeflux runs it, with every default filled in.
title: "Sod's shock tube on a line"
description: A pressure jump splits into a rarefaction, a contact and a shock.
reference: Sod (1978)
equation:
  type: euler
  gamma: 1.4
mesh:
  type: line
  x: [0, 1]
  cells: 20
initial:
  rho: "x < 0.5 ? 1 : 0.125"
  p: "x < 0.5 ? 1 : 0.1"
exact: riemann
boundaries:
  default: outflow
scheme:
  type: semi-discrete
  order: 3
  limiter: mood
  cfl: 0.4
  splitting: llf
  sensor: 1
  reconstruction: parabola
time:
  end: 0.05
output:
  formats: []
  logarithmic: false
