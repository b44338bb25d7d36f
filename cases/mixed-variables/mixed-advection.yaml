title: Cosine with the level 3 stencil
description: A cosine is carried once round a periodic line.
reference: Abgrall (2023), Figure 1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 80 }
initial:
  q: cos(2*pi*x)
exact: { q: cos(2*pi*(x - t)) }
boundaries: { default: periodic }
scheme: { type: mixed-variables, limiter: none, cfl: 0.4 }
time: { end: 1 }
