title: Sod's tube with bound-preserving PAMPA
description: A pressure jump splits into a rarefaction, a contact and a shock.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 5
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 200 }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
scheme: { type: pampa }
time: { end: 0.16 }
