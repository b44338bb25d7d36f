title: Sod's tube in one step
description: A pressure jump splits into a rarefaction, a contact and a shock.
reference: Barsukow (2021), Figure 19
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 200 }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
scheme: { type: one-step, cfl: 0.7 }
time: { end: 0.1 }
