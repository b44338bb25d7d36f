title: A ripple on a lake
description: A wave eight thousand times lower than the bed passes over it cleanly.
reference: Liu (2024), Example 4
equation: { type: ripa, g: 9.812, bathymetry: bed }
mesh: { type: triangles, x: [0, 2], y: [0, 2], cells: [50, 58], staggered: true }
define:
  bed: 0.8 * exp(-50 * ((x - 1)^2 + (y - 1)^2))
initial:
  h: 1 - bed + 1e-4 * exp(-20 * ((x - 0.8)^2 + (y - 0.8)^2))
  theta: 1
boundaries: { default: outflow }
time: { end: 0.1 }
