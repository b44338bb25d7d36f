title: Two lakes of different temperature
description: Two lakes at rest meet in a jump of depth and temperature with the same pressure on both sides.
reference: Liu (2024), Example 7
equation: { type: ripa, g: 1, bathymetry: bed }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [63, 73], staggered: true }
define:
  r: hypot(x, y)
  bed: 'x < 0 ? 0.5 * exp(-100 * ((x + 0.5)^2 + (y + 0.5)^2)) : 0.6 * exp(-100 * ((x - 0.5)^2 + (y - 0.5)^2))'
initial:
  h: '(r <= 0.5 ? 3 : 2) - bed'
  theta: 'r <= 0.5 ? 4/3 : 3'
boundaries: { default: outflow }
time: { end: 0.12 }
