title: Shu-Osher problem with bound-preserving PAMPA
description: A Mach 3 shock runs into a density wave.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 6
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [-5, 5], cells: 400 }
initial:
  rho: 'x < -4 ? 3.857143 : 1 + 0.2*sin(5*x)'
  u: 'x < -4 ? 2.629369 : 0'
  p: 'x < -4 ? 10.333333 : 1'
boundaries: { left: inflow, right: outflow }
scheme: { type: pampa }
time: { end: 1.8 }
