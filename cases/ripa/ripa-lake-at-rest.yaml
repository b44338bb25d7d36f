title: Lake at rest over three cones
description: Still water over a bed with kinks stays still, to rounding.
reference: Liu (2024), Example 3
equation: { type: ripa, g: 9.812, bathymetry: bed }
mesh: { type: triangles, x: [0, 40], y: [0, 40], cells: [40, 46], staggered: true }
define:
  first: 1 - hypot(x - 10, y - 11) / 8
  second: 1 - 0.3 * hypot(x - 10, y - 31)
  third: 1 - 0.4 * hypot(x - 27, y - 20)
  bed: max(max(0, first), max(second, third))
initial: &lake { h: 4 - bed, theta: 1 }
exact: *lake
boundaries: { default: outflow }
time: { end: 20 }
