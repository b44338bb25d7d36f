title: A sine wave with ADER-DG
description: A sine wave crosses the line twice, for measuring the order of accuracy.
reference: Nisansala (2024), Table 2.1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 20 }
initial:
  q: sin(2*pi*x)
exact:
  q: sin(2*pi*(x - t))
boundaries: periodic
scheme: { type: ader-dg, order: 4, limiter: none, initialData: interpolation }
time: { end: 2 }
