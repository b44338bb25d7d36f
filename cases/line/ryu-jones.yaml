title: Ryu-Jones shock tube
description: One jump opens into all seven waves of MHD.
reference: Ryu and Jones (1995), Figure 2a; Duan, Chandrashekar and Klingenberg (2025), Example 4.1
equation: { type: mhd, gamma: 5/3 }
mesh: { type: line, x: [0, 1], cells: 800 }
define:
  left: x < 0.5
  s: sqrt(4*pi)
initial:
  rho: 'left ? 1.08 : 1'
  u: 'left ? 1.2 : 0'
  v: 'left ? 0.01 : 0'
  w: 'left ? 0.5 : 0'
  Bx: 2/s
  By: '(left ? 3.6 : 4)/s'
  Bz: 2/s
  p: 'left ? 0.95 : 1'
boundaries: { default: outflow }
time: { end: 0.2 }
