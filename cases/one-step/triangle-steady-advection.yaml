title: Steady advection on triangles
description: A Gaussian and the section of a slotted cylinder enter on the left, and should leave unchanged on the right.
reference: Eymann and Roe, Multidimensional Active Flux Schemes (2013), Figure 6, with profiles of our own
equation: { type: advection, velocity: [1, 0] }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [32, 37], staggered: true, jitter: 0.15 }
define:
  profile: exp(-30 * (y + 0.5)^2) + (abs(y - 0.5) > 0.1 && abs(y - 0.5) < 0.35)
initial: { q: 0 }
exact: { q: 'x < t - 1 ? profile : 0' }
boundaries:
  left: { type: inflow, q: profile }
  default: outflow
scheme: { type: one-step }
time: { end: 4 }
