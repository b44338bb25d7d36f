title: Viscous shock tube
description: A reflected shock runs into the boundary layer that it left behind, which separates and rolls up.
reference: Daru and Tenaud (2001), at Re = 200
equation: { type: euler, viscosity: 1/200, prandtl: 0.73 }
mesh: { type: cartesian, x: [0, 1], y: [0, 0.5], cells: [256, 128] }
define:
  density: 'x < 0.5 ? 120 : 1.2'
initial: { rho: density, p: density / gamma }
boundaries: { top: mirror, default: no-slip }
time: { end: 1 }
