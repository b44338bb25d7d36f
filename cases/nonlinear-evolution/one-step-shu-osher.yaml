title: Shu-Osher problem in one step
description: A Mach 3 shock runs into a density wave.
reference: Barsukow (2021), Figure 20
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [-5, 5], cells: 300 }
initial:
  rho: 'x < -4 ? 3.857143 : 1 + 0.2*sin(5*x)'
  u: 'x < -4 ? 2.629369 : 0'
  p: 'x < -4 ? 10.333333 : 1'
boundaries: { left: inflow, right: outflow }
scheme: { type: one-step, cfl: 0.7 }
time: { end: 1.8 }
