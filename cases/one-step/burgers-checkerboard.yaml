title: Burgers' equation on a checkerboard of sines
description: Humps and hollows steepen into curved shocks, across which the wave speed changes sign.
reference: Calhoun, Chudzik and Helzel, The Cartesian Grid Active Flux Method with Adaptive Mesh Refinement (2023), §4.4
equation: { type: burgers }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [256, 256] }
initial: { q: sin(2 * pi * x) * sin(2 * pi * y) + 0.1 }
boundaries: periodic
scheme: { type: one-step, evolution: averaged, limiter: blend }
time: { end: 1 }
output: { times: [0.2, 0.6] }
