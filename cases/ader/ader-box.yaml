title: A box splits into two waves
description: A box in a linear system splits into waves of speed −2 and 1, which meet again at the end.
reference: Nisansala (2024), Figure 3.12
equation:
  type: custom
  variables: [rho, q]
  parameters: { c: 1.5, v: -0.5 }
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
scheme: { type: ader, order: 6, flux: roe }
time: { end: 1 }
