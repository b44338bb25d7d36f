title: Advection on triangles
description: A smooth pattern drifts obliquely until it is back in its place.
reference: Eymann and Roe, Multidimensional Active Flux Schemes (2013), Table 3, with data of our own
equation: { type: advection, velocity: [1, 0.5] }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [32, 32] }
initial: &pattern
  q: sin(pi * (x - t)) * sin(pi * (y - t / 2))
exact: *pattern
boundaries: periodic
scheme: { type: one-step }
time: { end: 4 }
