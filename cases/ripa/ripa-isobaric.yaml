title: Isobaric state
description: Depth and temperature vary so that the pressure does not, and the water stays still, to rounding.
reference: Liu (2024), Example 6
equation: { type: ripa, g: 1 }
mesh: { type: triangles, x: [0, 40], y: [0, 40], cells: [40, 46], staggered: true }
define:
  q: min((x - 30)^2 + (y - 30)^2, 16)
initial:
  h: 2 * exp(-0.05 * q)
  theta: exp(0.1 * q)
boundaries: { default: outflow }
time: { end: 2 }
