title: Cone and square
description: A cone and a square cross a periodic box twice, and should stay between 0 and 1.
reference: Duan, Barsukow and Klingenberg (2024), Example 5.4
equation: { type: advection, velocity: [1, 1] }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [100, 100] }
define:
  X: mod(x - t, 1)
  Y: mod(y - t, 1)
  cone: max(0, 1 - 5*hypot(X - 0.3, Y - 0.3))
  square: max(abs(X - 0.7), abs(Y - 0.7)) < 0.2
initial: &solution
  q: cone + square
exact: *solution
boundaries: periodic
time: { end: 2 }
