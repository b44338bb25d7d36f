title: Oblique MHD shock tube
description: Two flows collide across a slanted front, and the field normal to it must not change.
reference: Ryu and Jones (1995), Figure 1a; Tóth (2000), section 6.3.2
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 1], y: [0, 0.5], cells: [256, 128] }
define:
  left: mod(x + 2*y, 1) < 0.5
  b: 5/sqrt(4*pi)
  flow: 'left ? 10 : -10'
initial:
  rho: 1
  u: flow/sqrt(5)
  v: 2*flow/sqrt(5)
  Bx: -b/sqrt(5)
  By: 3*b/sqrt(5)
  p: 'left ? 20 : 1'
boundaries: periodic
time: { end: 0.04/sqrt(5) }
