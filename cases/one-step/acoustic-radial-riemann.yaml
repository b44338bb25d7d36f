title: Radial Riemann problem for sound
description: A disc of high pressure sends one circular jump outwards and one inwards.
reference: Barsukow, Hohm, Klingenberg and Roe, The Active Flux Scheme on Cartesian Grids and Its Low Mach Number Limit (2019), §5.3
equation: { type: acoustics }
mesh: { type: cartesian, x: [-0.5, 0.5], y: [-0.5, 0.5], cells: [100, 100] }
initial: { p: 'hypot(x, y) <= 0.2 + 1e-9 ? 2 : 1' }
boundaries: periodic
scheme: { type: one-step }
time: { end: 0.1 }
