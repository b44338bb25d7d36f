title: Steady flow through a stenosis
description: Moving blood keeps its steady state in an artery with a smooth constriction.
reference: Liu and Barsukow (2025), Example 4
equation:
  type: blood-flow
  rho: 1060
  stiffness: kappa*R0
  restArea: pi*R0^2
  steady: { discharge: Qin, energy: Qin^2/(2*Aout^2) + kappa*Rout*shapiro/1060 }
mesh: { type: line, x: [0, 0.16], cells: 50 }
define:
  kappa: 1e8
  shapiro: 0.5 # u/c at the inlet; the paper also takes 0.1 and 0.01
  Rin: 0.004
  Rout: 0.004
  Aout: pi*(Rout*(1 + shapiro))^2
  Qin: pi*(Rin*(1 + shapiro))^2*shapiro*sqrt(kappa*Rin*(1 + shapiro)/(2*1060))
  R0: 'x > 0.048 && x < 0.112 ? Rin - 0.00025*(1 - cos(2*pi*(x - 0.048)/0.064)) : Rin'
initial:
  A: steadyA
  u: Qin/steadyA
boundaries: outflow
time: { end: 5 }
