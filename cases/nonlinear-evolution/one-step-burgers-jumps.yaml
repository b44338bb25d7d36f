title: Burgers jumps with sonic points
description: A transonic fan and three shocks all need the entropy fix.
reference: Barsukow (2021), Figures 10 and 11, with data of our own
equation: { type: burgers }
mesh: { type: line, x: [0, 2], cells: 100 }
initial:
  q: 'x < 0.4 ? -1 : x < 0.8 ? 1 : x < 1.2 ? 0 : x < 1.6 ? -0.5 : -1'
exact: riemann
boundaries: { default: periodic }
scheme: { type: one-step }
time: { end: 0.1 }
