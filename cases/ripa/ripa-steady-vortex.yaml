title: Steady vortex over a bump
description: A smooth vortex stands over a bump in the bed, so every change is an error.
reference: Liu (2024), Example 1
equation: { type: ripa, g: 9.812, bathymetry: bed }
mesh: { type: triangles, x: [-10, 10], y: [-10, 10], cells: [40, 46], staggered: true }
define:
  bed: 0.2 * exp((1 - x^2 - y^2) / 2)
  swirl: exp(1 - x^2 - y^2)
initial: &vortex
  h: 1 - swirl^2 / (4*g) - bed
  u: y * swirl
  v: -x * swirl
  theta: 1
exact: *vortex
boundaries: { default: inflow }
time: { end: 1 }
