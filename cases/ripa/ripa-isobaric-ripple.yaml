title: A ripple on an isobaric state
description: A small wave crosses a pool of cold, deep water.
reference: Liu (2024), Example 6
equation: { type: ripa, g: 1 }
mesh: { type: triangles, x: [0, 40], y: [0, 40], cells: [40, 46], staggered: true }
define:
  q: min((x - 30)^2 + (y - 30)^2, 16)
initial:
  h: 2 * exp(-0.05 * q) + 0.005 * exp(-0.2 * ((x - 20)^2 + (y - 20)^2))
  theta: exp(0.1 * q)
boundaries: { default: outflow }
time: { end: 6 }
output: { times: [4.3] }
