title: Plane Riemann problem for sound
description: A jump in pressure splits into two that run apart at the speed of sound.
reference: Barsukow, Hohm, Klingenberg and Roe, The Active Flux Scheme on Cartesian Grids and Its Low Mach Number Limit (2019), Figure 1, with data of our own
equation: { type: acoustics }
mesh: { type: cartesian, x: [-0.5, 0.5], y: [0, 0.1], cells: [100, 10] }
initial: { p: 1.5 - sign(x) / 2 }
exact:
  p: 1.5 - (sign(x - t) + sign(x + t)) / 4
  u: (sign(x + t) - sign(x - t)) / 4
boundaries: { left: outflow, right: outflow, default: periodic }
scheme: { type: one-step }
time: { end: 0.1 }
