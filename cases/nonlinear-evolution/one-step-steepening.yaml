title: A ramp steepens into a transonic shock
description: The shock forms at t = 0.3, and moves on at speed 0.75 only with the entropy fix.
reference: Barsukow (2021), Figures 7 to 9, with data of our own
equation: { type: burgers }
mesh: { type: line, x: [0, 1.5], cells: 150 }
initial:
  q: min(max(2 - (x - 0.1)/0.3, -0.5), 2)
exact: characteristics
boundaries: { default: outflow }
scheme: { type: one-step, cfl: 0.9 }
time: { end: 0.6 }
