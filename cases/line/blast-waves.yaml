title: Interacting blast waves
description: Two strong shocks reflect from walls and collide.
reference: Woodward and Colella (1984); Duan, Barsukow and Klingenberg (2024), Example 5.3
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 800 }
initial:
  rho: 1
  p: 'x < 0.1 ? 1000 : x < 0.9 ? 0.01 : 100'
boundaries: { default: wall }
time: { end: 0.038 }
