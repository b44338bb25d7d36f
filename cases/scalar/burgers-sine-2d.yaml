title: Burgers' equation in two dimensions
description: A diagonal sine wave breaks into shocks, and should stay between -0.5 and 1.5.
reference: Duan, Barsukow and Klingenberg (2024), Example 5.5
equation: burgers
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [100, 100] }
initial:
  q: 0.5 + sin(2*pi*(x + y))
boundaries: periodic
time: { end: 0.3 }
