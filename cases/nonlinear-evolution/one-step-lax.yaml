title: Lax's tube in one step
description: A strong contact runs close behind a shock.
reference: Barsukow (2021), Figure 19
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 200 }
initial:
  rho: 'x < 0.5 ? 0.445 : 0.5'
  u: 'x < 0.5 ? 0.698 : 0'
  p: 'x < 0.5 ? 3.528 : 0.571'
exact: riemann
boundaries: { default: outflow }
scheme: { type: one-step, cfl: 0.7 }
time: { end: 0.1 }
