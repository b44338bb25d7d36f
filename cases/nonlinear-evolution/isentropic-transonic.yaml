title: Transonic fan in isentropic flow
description: A rarefaction passes through the speed of sound without an expansion shock.
reference: Barsukow (2021), Figure 16, with data of our own
equation: { type: isentropic-euler }
mesh: { type: line, x: [0, 1], cells: 200 }
define:
  inside: x > 0.3 && x < 0.7
initial:
  rho: 'inside ? 0.3 : 1'
  u: 'inside ? 1.8 : 0.5'
exact: riemann
boundaries: { default: periodic }
scheme: { type: one-step }
time: { end: 0.05 }
