title: Circular dam break
description: A column of water ten times deeper than its surroundings collapses into a ring-shaped bore.
reference: Liu (2024), Example 5
equation: { type: ripa, g: 9.812 }
mesh: { type: triangles, x: [0, 50], y: [0, 50], cells: [100, 116], staggered: true }
initial:
  h: 'hypot(x - 25, y - 25) <= 11 ? 10 : 1'
  theta: 1
boundaries: { default: outflow }
time: { end: 0.69 }
output: { times: [0.447] }
