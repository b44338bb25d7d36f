title: LeBlanc's shock tube
description: A pressure ratio of 1e9 drives a shock into a near vacuum.
reference: Duan, Barsukow and Klingenberg (2024), Example 5.2
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 1000 }
initial:
  rho: 'x < 0.5 ? 2 : 0.001'
  p: 'x < 0.5 ? 1e9 : 1'
exact: riemann
boundaries: { default: outflow }
time: { end: 5e-6 }
