title: Mach 2000 jet
description: A jet so fast that its heat is a rounding error of its energy, which tests positivity.
reference: Ha, Gardner, Gelb and Shu (2005); Duan, Barsukow and Klingenberg (2024), Example 5.10
equation: { type: euler, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 1], y: [-0.25, 0.25], cells: [400, 200] }
define:
  nozzle: abs(y) < 0.05
initial: { rho: 0.5, p: 0.4127 }
boundaries:
  left: { type: inflow, rho: 'nozzle ? 5 : 0.5', u: 'nozzle ? 800 : 0', p: 0.4127 }
  default: outflow
time: { end: 0.001 }
output: { logarithmic: true }
