title: A sine wave with high-order Active Flux
description: A sine wave crosses the line ten times, for measuring the order of accuracy.
reference: Nisansala (2024), Table 3.1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 16 }
initial:
  q: sin(2*pi*x)
exact:
  q: sin(2*pi*(x - t))
boundaries: periodic
scheme: { type: ader, order: 5, limiter: none }
time: { end: 10 }
