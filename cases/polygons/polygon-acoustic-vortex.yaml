title: Acoustic vortex on polygons
description: A vortex without pressure is steady, and a coarse mesh keeps it.
reference: Abgrall, Boscheri and Liu (2025), §4.2.1
equation: { type: acoustics, c: 1 }
mesh: { type: polygons, x: [-1, 1], y: [-1, 1], cells: [26, 30], staggered: true, jitter: 0.1 }
define:
  r: hypot(x, y)
  turning: 'r <= 0.2 ? 5 : r <= 0.4 ? 2/r - 5 : 0'
initial: &vortex { p: 0, u: -y * turning, v: x * turning }
exact: *vortex
boundaries: { default: wall }
scheme: { splitting: jacobian, limiter: none }
time: { end: 100 }
