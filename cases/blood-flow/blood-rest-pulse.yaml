title: A small pulse in blood at rest
description: A dent of one part in a thousand splits into two pulses in a loaded artery.
reference: Liu and Barsukow (2025), Example 3
equation:
  type: blood-flow
  rho: 1060
  stiffness: kappa*R0
  restArea: pi*R0^2
mesh: { type: line, x: [0, 0.14], cells: 200 }
define:
  kappa: 1e8
  up: (1 - cos(pi*min(max((x - 0.0315)/(0.035 - 0.0315), 0), 1)))/2
  down: (1 - cos(pi*min(max((x - 0.105)/(0.1085 - 0.105), 0), 1)))/2
  R0: 0.005 - 0.001*(up - down)
  dent: 'x >= 0.063 && x <= 0.077 ? 1e-3*sin(500*pi*(x - 0.063)/7) : 0'
initial:
  A: ((0.001 + sqrt(pi)*R0)*(1 - dent))^2
boundaries: outflow
time: { end: 0.0016 }
output: { every: 0.0008 }
