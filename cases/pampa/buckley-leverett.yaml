title: Buckley-Leverett slug
description: Each end of a slug of water in oil opens into a fan that ends in a shock.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 3
equation: { type: buckley-leverett }
mesh: { type: line, x: [-1, 1], cells: 200 }
initial:
  q: 'x >= -0.5 && x <= 0 ? 1 : 0'
exact: riemann
boundaries: { default: periodic }
scheme: { type: pampa, bounds: strict }
time: { end: 0.4 }
