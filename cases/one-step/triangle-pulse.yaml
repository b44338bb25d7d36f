title: Sound pulse on triangles
description: A Gaussian of pressure spreads as a ring, which stays round on an irregular mesh.
reference: Eymann and Roe, Multidimensional Active Flux Schemes (2013), (41)
equation: { type: acoustics }
mesh: { type: triangles, x: [-2, 2], y: [-2, 2], cells: [64, 74], staggered: true, jitter: 0.15 }
initial: { p: 1 + exp(-50 * (x^2 + y^2)) }
boundaries: farfield
scheme: { type: one-step }
time: { end: 1.25 }
