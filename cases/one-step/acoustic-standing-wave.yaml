title: Standing sound wave
description: Two crossed sine waves of pressure swing through one period.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.5.1
equation: { type: acoustics }
mesh: { type: cartesian, x: [-1, 1], y: [-1, 1], cells: [64, 64] }
initial: &wave
  p: -cos(2 * pi * c * t) * (sin(2 * pi * x) + sin(2 * pi * y)) / c
  u: sin(2 * pi * c * t) * cos(2 * pi * x) / c
  v: sin(2 * pi * c * t) * cos(2 * pi * y) / c
exact: *wave
boundaries: periodic
scheme: { type: one-step, evolution: eymann-roe, cfl: 0.4 }
time: { end: 1 }
