title: Burgers jumps without a sonic point
description: A shock between 11 and 1 runs at speed 6, and needs no entropy fix.
reference: Barsukow (2021), Figure 2, with data of our own
equation: { type: burgers }
mesh: { type: line, x: [0, 1], cells: 333 }
initial:
  q: 'x > 0.1 && x < 0.5 ? 11 : 1'
exact: characteristics
boundaries: { default: periodic }
scheme: { type: one-step, evolution: fixed-point }
time: { end: 0.04 }
