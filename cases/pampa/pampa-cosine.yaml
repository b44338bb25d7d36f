title: Cosine within bounds
description: A cosine is carried three times round a periodic line, and its peaks touch the bounds.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 1
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 1], cells: 100 }
initial:
  q: cos(2*pi*x)
exact: { q: cos(2*pi*(x - t)) }
boundaries: { default: periodic }
scheme: { type: pampa, range: [-1, 1] }
time: { end: 3 }
