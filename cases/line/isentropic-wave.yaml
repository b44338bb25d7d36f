title: Smooth wave near vacuum
description: A smooth density wave whose trough is 1e-7 starts to steepen.
reference: Duan, Barsukow and Klingenberg (2024), Example D.1
equation: { type: euler, gamma: 3 }
mesh: { type: line, x: [-1, 1], cells: 160 }
define:
  density: 1 + (1 - 1e-7)*sin(pi*x)
initial:
  rho: density
  p: density^3
exact: characteristics
boundaries: { default: periodic }
time: { end: 0.1 }
