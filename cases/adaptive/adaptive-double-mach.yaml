title: Double Mach reflection, adaptive
description: Three refinements follow the shocks and the wall jet, for the detail of a 1536 × 512 grid.
reference: Woodward and Colella (1984); Duan, Barsukow and Klingenberg (2024), Example D.7
equation: { type: euler, gamma: 1.4 }
mesh:
  type: cartesian
  x: [0, 3]
  y: [0, 1]
  cells: [192, 64]
  refine: { levels: 3 }
define:
  behind: x < 1/6 + (y + 20*t) / sqrt(3)
initial:
  rho: &rho 'behind ? 8 : 1.4'
  u: &u 'behind ? 8.25 * cos(pi/6) : 0'
  v: &v 'behind ? -4.125 : 0'
  p: &p 'behind ? 116.5 : 1'
boundaries:
  default: { type: inflow, rho: *rho, u: *u, v: *v, p: *p }
  bottom: { type: wall, where: x >= 1/6 }
  right: outflow
time: { end: 0.2 }
