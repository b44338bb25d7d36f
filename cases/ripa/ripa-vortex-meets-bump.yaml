title: Vortex meets a bump
description: A drifting vortex runs into the waves that a bump raises in the stream.
reference: Liu (2024), Example 2
equation: { type: ripa, g: 9.812, bathymetry: bed }
mesh: { type: triangles, x: [-10, 10], y: [-10, 10], cells: [100, 116], staggered: true }
define:
  bed: 0.2 * exp(1/2 - 2 * ((x - 2)^2 + (y - 2)^2))
  swirl: exp(1 - x^2 - y^2)
initial:
  h: 1 - swirl^2 / (4*g) - bed
  u: 1 + y * swirl
  v: sqrt(2) / 2 - x * swirl
  theta: 1
boundaries: { default: farfield }
time: { end: 1 }
output: { times: [0.39] }
