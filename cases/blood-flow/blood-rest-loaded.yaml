title: Blood at rest in a loaded artery
description: Still blood under pressure stays still in an artery with a narrow stretch.
reference: Liu and Barsukow (2025), Example 2
equation:
  type: blood-flow
  rho: 1060
  stiffness: kappa*R0
  restArea: pi*R0^2
mesh: { type: line, x: [0, 0.14], cells: 50 }
define:
  kappa: 1e8
  up: (1 - cos(pi*min(max((x - 0.0315)/(0.035 - 0.0315), 0), 1)))/2
  down: (1 - cos(pi*min(max((x - 0.105)/(0.1085 - 0.105), 0), 1)))/2
  R0: 0.005 - 0.001*(up - down)
initial:
  A: (0.001 + sqrt(pi)*R0)^2
boundaries: outflow
time: { end: 5 }
