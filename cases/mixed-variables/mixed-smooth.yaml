title: Smooth gas flow with primitive point values
description: A density wave starts to steepen, with a known solution.
reference: Abgrall (2023), Table 1
equation: { type: euler, gamma: 3 }
mesh: { type: line, x: [-1, 1], cells: 80 }
define:
  density: 1 + 0.75*sin(pi*x)
initial:
  rho: density
  p: density^3
exact: characteristics
boundaries: { default: periodic }
scheme: { type: mixed-variables, cfl: 0.2 }
time: { end: 0.1 }
