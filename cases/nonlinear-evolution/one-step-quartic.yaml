title: Jumps under a quartic flux
description: A shock between 1 and -5 runs at speed -26, beside a fan that grows as a cube root.
reference: Barsukow (2021), Figure 12, with data of our own
equation: { type: custom, variables: [q], flux: { x: [q^4/4] }, speed: { x: abs(q^3) } }
mesh: { type: line, x: [-1, 3], cells: 200 }
initial:
  q: 'x < 0 || x >= 2 ? 1 : -5'
exact: riemann
boundaries: { default: periodic }
scheme: { type: one-step }
time: { end: 0.01 }
