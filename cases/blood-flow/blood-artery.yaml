title: Steady flow in a varying artery
description: Moving blood keeps its steady state while stiffness, width and outer pressure all vary.
reference: Liu and Barsukow (2025), Example 8
equation:
  type: blood-flow
  rho: 1050
  stiffness: 58725 + 100*g
  restArea: 5e-4 + 1e-4*g
  externalPressure: 1e4 + 100*g
  steady: { discharge: Qs, energy: 1/2 + (58725*(sqrt(Qs/5e-4) - 1) + 1e4)/1050 }
mesh: { type: line, x: [0, 5], cells: 50 }
define:
  Qs: 1.0228e-3
  g: exp(-10*(x - 2.5)^2)
initial:
  A: steadyA
  u: Qs/steadyA
boundaries: outflow
time: { end: 5 }
