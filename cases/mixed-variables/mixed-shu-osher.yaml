title: Shu-Osher problem with a MOOD cascade
description: A Mach 3 shock runs into a density wave.
reference: Abgrall (2023), Figure 11
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [-5, 5], cells: 800 }
initial:
  rho: 'x < -4 ? 3.857143 : 1 + 0.2*sin(5*x)'
  u: 'x < -4 ? 2.629369 : 0'
  p: 'x < -4 ? 10.333333 : 1'
boundaries: { left: inflow, right: outflow }
# As in the paper, level 2 is the last resort. Level 0 would flatten the short waves behind the shock.
scheme: { type: mixed-variables, cascade: [3, 2], cfl: 0.3 }
time: { end: 1.8 }
