title: Radial dam break with a temperature jump
description: A cold column collapses into a bore, a contact and an inward rarefaction.
reference: Liu (2024), Example 9
equation: { type: ripa, g: 1 }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [63, 73], staggered: true }
define:
  inside: hypot(x, y) <= 0.5
initial:
  h: 'inside ? 2 : 1'
  theta: 'inside ? 1 : 1.5'
boundaries: { default: outflow }
time: { end: 0.15 }
