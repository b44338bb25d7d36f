title: Smooth flow in a periodic artery
description: A smooth wave in an artery of varying width, for measuring the order of accuracy.
reference: Liu and Barsukow (2025), Example 1
equation:
  type: blood-flow
  rho: 1060
  stiffness: 1e8*sqrt(A0/pi)
  restArea: A0
mesh: { type: line, x: [0, 10], cells: 80 }
define:
  A0: 5 + cos(0.2*pi*x)^2/2
  area: 10 + sin(0.2*pi*x)
initial:
  A: area
  u: exp(cos(0.2*pi*x))/area
boundaries: periodic
time: { end: 0.01 }
