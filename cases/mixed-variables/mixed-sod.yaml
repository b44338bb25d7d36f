title: Sod's tube with primitive point values
description: Point values evolve in non-conservative form, and the shock still runs at the right speed.
reference: Abgrall (2023), Figures 4 to 7
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 100 }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
scheme: { type: mixed-variables, cfl: 0.1 }
time: { end: 0.16 }
