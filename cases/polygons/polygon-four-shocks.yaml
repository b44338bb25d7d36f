title: Four shocks on polygons
description: Four shocks meet and drive a jet along the diagonal.
reference: Kurganov and Tadmor (2002), configuration 3; Abgrall, Boscheri and Liu (2025), §4.2.4
equation: { type: euler, gamma: 1.4 }
mesh: { type: polygons, x: [-2, 2], y: [-2, 2], cells: [100, 116], staggered: true }
define:
  # Away from the centre each shock stays straight, and moves at the speed that its jump in mass gives.
  outer: 1 - t * 0.5323 * 1.206 / (1.5 - 0.5323)
  inner: 1 - t * 0.138 * 1.206 / (0.5323 - 0.138)
  east: 'x >= (y >= 1 ? outer : inner)'
  north: 'y >= (x >= 1 ? outer : inner)'
  density: 'east && north ? 1.5 : east || north ? 0.5323 : 0.138'
  pressure: 'east && north ? 1.5 : east || north ? 0.3 : 0.029'
initial: { rho: density, u: 1.206 * !east, v: 1.206 * !north, p: pressure }
boundaries:
  default: { type: farfield, rho: density, u: 1.206 * !east, v: 1.206 * !north, p: pressure }
time: { end: 3 }
