title: A sine wave with long implicit steps
description: A sine wave moves three cells a step, for measuring the order of accuracy.
reference: Nisansala (2024), Figures 4.8 and 4.16
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 40 }
initial:
  q: sin(2*pi*x)
exact:
  q: sin(2*pi*(x - t))
boundaries: periodic
scheme: { type: implicit, method: single-step, order: 4, cfl: 3 }
time: { end: 6 }
