title: LeBlanc's tube with bound-preserving PAMPA
description: Hot gas expands into gas that is a thousand times thinner and as many times colder.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 7
equation: { type: euler, gamma: 5/3 }
mesh: { type: line, x: [0, 9], cells: 500 }
initial:
  rho: 'x < 3 ? 1 : 0.001'
  p: 'x < 3 ? 0.1*(gamma - 1) : 1e-7*(gamma - 1)'
exact: riemann
boundaries: { default: outflow }
scheme: { type: pampa }
time: { end: 6 }
