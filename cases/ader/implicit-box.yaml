title: A box splits, with long implicit steps
description: A box in a linear system splits into waves that move three and four cells a step.
reference: Nisansala (2024), Figure 4.10
equation:
  type: custom
  variables: [rho, q]
  parameters: { c: 3.5, v: 0.5 }
  flux: { x: [q, (c^2 - v^2)*rho + 2*v*q] }
  speed: { x: abs(v) + c }
mesh: { type: line, x: [0, 1], cells: 100 }
define:
  leftward: (abs(mod(x - (v - c)*t, 1) - 0.5) < 0.1)*(c + v)/(2*c)
  rightward: (abs(mod(x - (v + c)*t, 1) - 0.5) < 0.1)*(c - v)/(2*c)
initial:
  rho: leftward + rightward
  q: 0
exact:
  rho: leftward + rightward
  q: (v - c)*leftward + (v + c)*rightward
boundaries: periodic
scheme: { type: implicit, method: single-step, order: 3, cfl: 4 }
time: { end: 1 }
