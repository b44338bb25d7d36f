title: LeBlanc's tube with a MOOD cascade
description: Hot gas expands into gas that is a thousand times thinner and as many times colder.
reference: Abgrall (2023), Figures 12 to 14
equation: { type: euler, gamma: 5/3 }
mesh: { type: line, x: [0, 9], cells: 400 }
initial:
  rho: 'x < 3 ? 1 : 0.001'
  p: 'x < 3 ? 0.1*(gamma - 1) : 1e-7*(gamma - 1)'
exact: riemann
boundaries: { default: outflow }
scheme: { type: mixed-variables, cfl: 0.1 }
time: { end: 6 }
