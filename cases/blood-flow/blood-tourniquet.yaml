title: A tourniquet is released
description: A jump in area splits into a rarefaction and a shock.
reference: Liu and Barsukow (2025), Example 6
equation:
  type: blood-flow
  rho: 1060
  # With a uniform wall only stiffness/sqrt(restArea) matters.
  stiffness: kappa*0.004
  restArea: pi*0.004^2
mesh: { type: line, x: [-0.04, 0.04], cells: 50 }
define:
  kappa: 1e7
  beta: kappa/(rho*sqrt(pi))
  AL: pi*0.005^2
  AR: pi*0.004^2
  Astar: 6.31999111174864e-05 # where the rarefaction and the shock give the same velocity
  cL: sqrt(beta/2)*AL^0.25
  cStar: sqrt(beta/2)*Astar^0.25
  shock: 4*(cL - cStar)*Astar/(Astar - AR)
  c: 'x < -cL*t ? cL : x >= (4*cL - 5*cStar)*t ? cStar : (4*cL - x/t)/5'
initial:
  A: 'x < 0 ? AL : AR'
exact:
  A: 'x < shock*t ? (2*c^2/beta)^2 : AR'
  u: 'x < shock*t ? 4*(cL - c) : 0'
boundaries: outflow
time: { end: 0.005 }
