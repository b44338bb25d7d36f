title: Isothermal gas in a box
description: Two dense clumps burst, and their shocks cross and rebound from the walls.
reference: The equations are in LeVeque, Finite Volume Methods for Hyperbolic Problems (2002), chapter 14
equation:
  type: custom
  variables: [rho, mx, my]
  parameters: { c: 1 }
  define:
    u: mx/rho
    v: my/rho
    p: c^2*rho
  flux:
    x: [mx, mx*u + p, my*u]
    y: [my, mx*v, my*v + p]
  speed: { x: abs(u) + c, y: abs(v) + c }
  positive: [rho]
  vectors: { momentum: [mx, my] }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [256, 256] }
initial:
  rho: 'hypot(x - 0.3, y - 0.35) < 0.12 || hypot(x - 0.7, y - 0.6) < 0.08 ? 20 : 1'
boundaries: wall
time: { end: 0.25 }
