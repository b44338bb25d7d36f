title: Moving vortex in shallow water
description: A smooth vortex drifts over a flat bed without changing.
reference: Liu (2024), Example 2
equation: { type: ripa, g: 9.812 }
mesh: { type: triangles, x: [-10, 10], y: [-10, 10], cells: [100, 116], staggered: true }
define:
  a: x - t
  b: y - t * sqrt(2) / 2
  swirl: exp(1 - a^2 - b^2)
initial: &vortex
  h: 1 - swirl^2 / (4*g)
  u: 1 + b * swirl
  v: sqrt(2) / 2 - a * swirl
  theta: 1
exact: *vortex
boundaries: { default: farfield }
time: { end: 5 }
