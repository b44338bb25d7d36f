title: A ring wave between two lakes
description: A ring of raised water spreads towards a jump of depth and temperature.
reference: Liu (2024), Example 8
equation: { type: ripa, g: 1, bathymetry: bed }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [63, 73], staggered: true }
define:
  r: hypot(x, y)
  bed: 'x < 0 ? 0.5 * exp(-100 * ((x + 0.5)^2 + (y + 0.5)^2)) : 0.6 * exp(-100 * ((x - 0.5)^2 + (y - 0.5)^2))'
initial:
  h: '(r <= 0.5 ? (r >= 0.1 && r <= 0.3 ? 3.1 : 3) : 2) - bed'
  theta: 'r <= 0.5 ? 4/3 : 3'
boundaries: { default: outflow }
time: { end: 0.05 }
