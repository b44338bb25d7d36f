title: Two shocks in an artery
description: Colliding streams of blood widen the vessel between two shocks.
reference: Liu and Barsukow (2025), Example 7
equation:
  type: blood-flow
  rho: 1060
  # With a uniform wall only stiffness/sqrt(restArea) matters.
  stiffness: kappa*0.01
  restArea: pi*0.01^2
mesh: { type: line, x: [0, 0.2], cells: 100 }
define:
  kappa: 3.31e6
  area: 6.28e-4
  distance: abs(x - 0.1)
  side: 'x < 0.1 ? -1 : 1'
  Astar: 7.72280902214006e-04 # from the jump conditions
  between: distance < t*area/(Astar - area)
initial: { A: area, u: -side }
exact:
  A: 'between ? Astar : area'
  u: 'between ? 0 : -side'
boundaries: outflow
time: { end: 0.012 }
