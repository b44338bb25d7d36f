title: A small pulse in an aneurysm
description: A swelling of one part in ten thousand travels on a steady flow and reflects at the ends of an aneurysm.
reference: Liu and Barsukow (2025), Example 5
equation:
  type: blood-flow
  rho: 1060
  stiffness: kappa*R0
  restArea: pi*R0^2
  steady: { discharge: Qin, energy: Qin^2/(2*Aout^2) + kappa*Rout*shapiro/1060 }
mesh: { type: line, x: [0, 0.16], cells: 200 }
define:
  kappa: 1e8
  shapiro: 0.1 # u/c at the inlet; the paper also takes 0.5 and 0.01
  Rin: 0.004
  Rout: 0.004
  Aout: pi*(Rout*(1 + shapiro))^2
  Qin: pi*(Rin*(1 + shapiro))^2*shapiro*sqrt(kappa*Rin*(1 + shapiro)/(2*1060))
  up: (1 - cos(pi*min(max((x - 0.036)/(0.04 - 0.036), 0), 1)))/2
  down: (1 - cos(pi*min(max((x - 0.12)/(0.124 - 0.12), 0), 1)))/2
  R0: Rin + 0.001*(up - down)
  pulse: 'x >= 0.072 && x <= 0.088 ? 2.5e-9*pi*cos(62.5*pi*x)^2 : 0'
initial:
  A: steadyA + pulse
  u: Qin/(steadyA + pulse)
boundaries: outflow
time: { end: 0.005 }
output: { every: 0.0025 }
