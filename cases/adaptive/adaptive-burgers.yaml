title: Burgers' checkerboard, adaptive
description: Patches appear where the sines steepen into shocks.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.4
equation: { type: burgers }
mesh:
  type: cartesian
  x: [0, 1]
  y: [0, 1]
  cells: [128, 128]
  refine:
    levels: 2
    # A slope of 15.
    criterion: jump_q * 128 * 2^level > 15
initial: { q: sin(2 * pi * x) * sin(2 * pi * y) + 0.1 }
boundaries: periodic
scheme: { type: one-step, evolution: averaged, limiter: blend }
time: { end: 1 }
output: { times: [0.2, 0.6] }
