title: Smooth gas flow near vacuum
description: A density wave whose trough is 5e-6 starts to steepen, and stays positive.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 4
equation: { type: euler, gamma: 3 }
mesh: { type: line, x: [-1, 1], cells: 200 }
define:
  density: 1 + 0.999995*sin(pi*x)
initial:
  rho: density
  p: density^3
exact: characteristics
boundaries: { default: periodic }
scheme: { type: pampa }
time: { end: 0.1 }
