title: Smooth p-system flow
description: A bell splits into two waves that start to steepen.
reference: Barsukow (2021), Figure 13, with data of our own
equation: { type: p-system }
mesh: { type: line, x: [0, 1], cells: 128 }
initial:
  rho: 1 + 0.5*exp(-80*(x - 0.5)^2)
boundaries: { default: periodic }
scheme: { type: one-step, limiter: none }
time: { end: 0.2 }
