title: Two dam breaks on a ring
description: Steps in the water level each split into a bore and a rarefaction.
reference: Nisansala (2024), Figure 2.7 and section 3.2.5
equation: { type: shallow-water, g: 9.81 }
mesh: { type: line, x: [0, 1], cells: 100 }
initial:
  h: 'x < 0.5 ? 1 : 0.5'
exact: riemann
boundaries: periodic
scheme: { type: ader, order: 6 }
time: { end: 0.05 }
