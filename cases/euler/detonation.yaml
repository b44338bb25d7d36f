title: Cellular detonation
description: A Chapman-Jouguet detonation, seen from its own frame, is rippled by transverse shocks.
reference: After Bourlioux and Majda (1992), with Q = 50 and E = 10
equation:
  type: euler
  gamma: 1.2
  tracers: [fuel]
  source:
    rhofuel: -rate*rho*fuel*exp(-activation/T)
    E: heat*rate*rho*fuel*exp(-activation/T)
mesh: { type: cartesian, x: [-16, 4], y: [0, 10], cells: [240, 120] }
define:
  heat: 50
  activation: 10
  # Half of the fuel has then burnt one unit of length behind the shock.
  rate: 3.6407
  D: sqrt(gamma + (gamma^2 - 1)*heat/2) + sqrt((gamma^2 - 1)*heat/2)
  ripple: 0.5
  # The start is near the steady wave: each amount of fuel has its state on the Rayleigh line.
  front: ripple*cos(pi*y/5)
  unburnt: 2^min(x - front, 0)
  root: (D^2 - gamma)*sqrt(unburnt)
  volume: 'x < front ? (gamma*(1 + D^2) - root)/((gamma + 1)*D^2) : 1'
initial: { rho: 1/volume, u: -D*volume, p: 1 + D^2*(1 - volume), fuel: unburnt }
boundaries: { left: outflow, right: inflow, default: wall }
time: { end: 10 }
output: { field: p }
