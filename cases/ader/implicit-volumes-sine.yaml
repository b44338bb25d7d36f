title: A sine wave with implicit finite volumes
description: A sine wave moves four cells a step in a scheme without point values.
reference: Nisansala (2024), Table 4.1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 2], cells: 64 }
initial:
  q: sin(2*pi*x)
exact:
  q: sin(2*pi*(x - t))
boundaries: periodic
scheme: { type: implicit, method: finite-volume, order: 4, cfl: 4 }
time: { end: 2 }
