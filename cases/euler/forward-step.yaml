title: Forward-facing step
description: A Mach 3 wind tunnel with a step, whose bow shock reflects from wall to wall.
reference: Woodward and Colella (1984); Duan, Barsukow and Klingenberg (2024), Example 5.9
equation: { type: euler, gamma: 1.4 }
mesh:
  type: cartesian
  x: [0, 3]
  y: [0, 1]
  cells: [480, 160]
  obstacles: [{ x: [0.6, 3], y: [0, 0.2] }]
initial: { rho: 1.4, u: 3, p: 1 }
boundaries:
  left: { type: inflow, rho: 1.4, u: 3, p: 1 }
  right: outflow
  default: wall
time: { end: 4 }
