title: Blood at rest in an unloaded artery
description: Still blood at the outer pressure stays still in an artery with a bulge.
reference: Liu and Barsukow (2025), Example 2
equation:
  type: blood-flow
  rho: 1060
  stiffness: kappa*R0
  restArea: pi*R0^2
mesh: { type: line, x: [0, 0.14], cells: 50 }
define:
  kappa: 1e8
  up: (1 - cos(pi*min(max((x - 0.01)/(0.0305 - 0.01), 0), 1)))/2
  down: (1 - cos(pi*min(max((x - 0.0495)/(0.07 - 0.0495), 0), 1)))/2
  R0: 0.004 + 0.001*(up - down)
initial:
  A: pi*R0^2
boundaries: outflow
time: { end: 5 }
