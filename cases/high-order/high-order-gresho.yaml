title: Gresho vortex at high order
description: A steady vortex at Mach 0.1 keeps its kinetic energy.
reference: Gresho and Chan (1990); Barsukow, Chandrashekar, Klingenberg and Lechner (2025), §5.3
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [51, 51] }
define:
  mach: 0.1
  r: hypot(x - 0.5, y - 0.5)
  ring: min(max(r, 0.2), 0.4)
  spin: 2/ring - 5
  centre: 1/(gamma * mach^2) - 0.5
initial: &vortex
  rho: 1
  u: -spin * (y - 0.5)
  v: spin * (x - 0.5)
  p: 'centre + (r < 0.2 ? 12.5*r^2 : 4*log(5*ring) + 4 - 20*ring + 12.5*ring^2)'
exact: *vortex
boundaries: periodic
scheme: { order: 5 }
time: { end: 1 }
