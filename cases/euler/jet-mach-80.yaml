title: Mach 80 jet
description: A dense astrophysical jet bores into gas at rest behind a bow shock.
reference: Ha, Gardner, Gelb and Shu (2005); Duan, Barsukow and Klingenberg (2024), Example 5.10
equation: { type: euler, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 2], y: [-0.5, 0.5], cells: [400, 200] }
define:
  nozzle: abs(y) < 0.05
initial: { rho: 0.5, p: 0.4127 }
boundaries:
  left: { type: inflow, rho: 'nozzle ? 5 : 0.5', u: 'nozzle ? 30 : 0', p: 0.4127 }
  default: outflow
time: { end: 0.07 }
output: { logarithmic: true }
