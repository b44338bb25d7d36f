title: MHD shock meets a cloud
description: A strong magnetised shock crushes a cloud ten times as dense as its surroundings.
reference: Dai and Woodward (1998); Duan, Chandrashekar and Klingenberg (2025), Example 4.7
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [256, 256] }
define:
  shocked: x < 0.6
  cloud: hypot(x - 0.8, y - 0.5) < 0.15
initial:
  rho: 'shocked ? 3.86859 : cloud ? 10 : 1'
  u: 'shocked ? 0 : -11.2536'
  By: 'shocked ? 2.1826182 : 0.56418958'
  Bz: 'shocked ? -2.1826182 : 0.56418958'
  p: 'shocked ? 167.345 : 1'
boundaries:
  right: inflow
  default: outflow
time: { end: 0.06 }
