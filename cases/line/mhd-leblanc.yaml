title: Magnetised Leblanc shock tube
description: A pressure ratio of 1e9 drives a shock into a plasma with β = 4e-8.
reference: Duan, Chandrashekar and Klingenberg (2025), Example 4.2
equation: { type: mhd, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 2000 }
initial:
  rho: 'x < 0.5 ? 2 : 0.001'
  By: 5000
  Bz: 5000
  p: 'x < 0.5 ? 1e9 : 1'
boundaries: { default: outflow }
time: { end: 1.5e-6 }
