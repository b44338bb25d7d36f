title: A steepening bump
description: A bump under Burgers' equation stops short of breaking, for measuring the order of accuracy.
reference: Nisansala (2024), Table 2.2
equation: burgers
mesh: { type: line, x: [0, 1], cells: 64 }
initial:
  q: 0.8 + exp(-(x - 0.5)^2/0.05^2)
exact: characteristics
boundaries: periodic
scheme: { type: ader-dg, order: 3, limiter: none }
time: { end: 0.01 }
