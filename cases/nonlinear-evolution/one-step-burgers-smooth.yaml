title: Smooth Burgers flow in one step
description: A bell starts to steepen, at third order.
reference: Barsukow (2021), Figure 6, with data of our own
equation: { type: burgers }
mesh: { type: line, x: [0, 1], cells: 128 }
initial:
  q: 1 + 0.5*exp(-80*(x - 0.5)^2)
exact: characteristics
boundaries: { default: periodic }
scheme: { type: one-step, limiter: none }
time: { end: 0.05 }
