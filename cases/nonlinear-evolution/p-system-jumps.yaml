title: Jumps in the p-system
description: Each of two jumps splits into a shock and a rarefaction.
reference: Barsukow (2021), Figure 14
equation: { type: p-system }
mesh: { type: line, x: [0, 1], cells: 100 }
define:
  inside: x > 0.3 && x < 0.7
initial:
  rho: 'inside ? 2 : 0.1'
  u: 'inside ? 1 : -0.5'
exact: riemann
boundaries: { default: periodic }
scheme: { type: one-step, limiter: symmetric-power-law }
time: { end: 0.1 }
