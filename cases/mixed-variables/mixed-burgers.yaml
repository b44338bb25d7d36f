title: Burgers sine with a MOOD cascade
description: A sine steepens into a shock that travels at speed one half.
reference: Abgrall (2023), Figure 2
equation: { type: burgers }
mesh: { type: line, x: [0, 1], cells: 1000 }
initial:
  q: 0.5 + sin(2*pi*x)
exact: characteristics
boundaries: { default: periodic }
scheme: { type: mixed-variables, cfl: 0.4 }
time: { end: 0.4 }
