title: Standing wave over a refined diagonal
description: Two crossed sound waves swing through one period across fixed fine blocks.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.5.1
equation: { type: acoustics }
mesh:
  type: cartesian
  x: [-1, 1]
  y: [-1, 1]
  cells: [64, 64]
  refine:
    levels: 1
    # The four blocks of a 4 × 4 partition that run from the upper left to the lower right.
    regions: [{ where: floor(2 * x) + floor(2 * y) == -1 }]
initial: &wave
  p: -cos(2 * pi * c * t) * (sin(2 * pi * x) + sin(2 * pi * y)) / c
  u: sin(2 * pi * c * t) * cos(2 * pi * x) / c
  v: sin(2 * pi * c * t) * cos(2 * pi * y) / c
exact: *wave
boundaries: periodic
scheme: { type: one-step, evolution: eymann-roe, cfl: 0.4 }
time: { end: 1 }
