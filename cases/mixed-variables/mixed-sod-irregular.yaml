title: Sod's tube on an irregular line
description: Narrow and wide cells alternate, and the solution converges all the same.
reference: Abgrall (2023), Appendix C
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 400, widths: 'mod(i, 2) == 0 ? 0.5 : 1.5' }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
scheme: { type: mixed-variables, cfl: 0.2 }
time: { end: 0.16 }
