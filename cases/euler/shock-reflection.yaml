title: Regular shock reflection
description: An oblique shock reflects from a wall and settles into three uniform states.
reference: Yee, Warming and Harten (1985); Duan, Barsukow and Klingenberg (2024), Example D.5
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 4], y: [0, 1], cells: [240, 60] }
initial: { rho: 1, u: 2.9, p: 1/1.4 }
boundaries:
  left: { type: inflow, rho: 1, u: 2.9, p: 1/1.4 }
  top: { type: inflow, rho: 1.69997, u: 2.61934, v: -0.50632, p: 1.52819 }
  bottom: wall
  right: outflow
time: { end: 6 }
