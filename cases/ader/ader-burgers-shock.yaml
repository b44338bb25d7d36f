title: A bump breaks into a shock
description: A bump under Burgers' equation breaks into a shock that the subcell limiter keeps within a cell.
reference: Nisansala (2024), Figure 2.6 and section 3.2.5
equation: burgers
mesh: { type: line, x: [0, 1], cells: 100 }
initial:
  q: 2.5*exp(-100*(x - 0.5)^2) - 0.2
exact: characteristics
boundaries: periodic
scheme: { type: ader, order: 6 }
time: { end: 0.1 }
