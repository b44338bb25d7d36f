title: A smooth standing water wave
description: A sine wave in shallow water starts from rest, for measuring the order of accuracy.
reference: Nisansala (2024), Table 2.3
equation: { type: shallow-water, g: 9.81 }
mesh: { type: line, x: [0, 1], cells: 32 }
initial:
  h: 0.5 + 0.2*sin(2*pi*x)
boundaries: periodic
scheme: { type: ader-dg, order: 3, limiter: none }
time: { end: 0.05 }
