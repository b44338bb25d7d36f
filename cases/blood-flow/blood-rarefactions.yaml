title: Two rarefactions in an artery
description: Blood that flows apart narrows the vessel between two rarefactions.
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
  beta: kappa/(rho*sqrt(pi))
  c0: sqrt(beta/2)*area^0.25
  cStar: c0 - 1/4
  c: 'distance >= (1 + c0)*t ? c0 : distance <= cStar*t ? cStar : (distance/t + 4*cStar)/5'
initial: { A: area, u: side }
exact:
  A: (2*c^2/beta)^2
  u: 4*side*(c - cStar)
boundaries: outflow
time: { end: 0.009 }
