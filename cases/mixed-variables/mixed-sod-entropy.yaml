title: Sod's tube with entropy point values
description: Point values carry the entropy in place of the density, and the shock still heats the gas.
reference: Abgrall (2023), Figures 8 and 9
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 100 }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
scheme: { type: mixed-variables, variables: entropy, cfl: 0.2 }
time: { end: 0.16 }
