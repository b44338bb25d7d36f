title: Jumps in isentropic flow
description: Two supersonic streams collide at one place and part at another.
reference: Barsukow (2021), Figure 17
equation: { type: isentropic-euler }
mesh: { type: line, x: [0, 1], cells: 200 }
define:
  inside: x > 0.3 && x < 0.7
initial:
  rho: 'inside ? 2 : 1'
  u: 'inside ? 1.8 : -1.4'
exact: riemann
boundaries: { default: periodic }
scheme: { type: one-step }
time: { end: 0.05 }
