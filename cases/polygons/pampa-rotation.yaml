title: A Gaussian goes round
description: A narrow bump is carried once round the origin, with virtual elements on triangles.
reference: Abgrall, Boscheri and Liu (2025), §4.1.1
equation: { type: advection, velocity: [-2*pi*y, 2*pi*x] }
mesh: { type: polygons, shape: triangle, x: [-2, 2], y: [-2, 2], cells: [52, 60], staggered: true }
initial: &bump
  q: exp(-20 * ((x + sin(2*pi*t))^2 + (y - cos(2*pi*t))^2))
exact: *bump
boundaries: { default: inflow }
scheme: { splitting: jacobian, limiter: none }
time: { end: 1 }
