title: Brio-Wu shock tube
description: A reversal of the field splits into rarefactions, a contact, a slow shock and a compound wave.
reference: Brio and Wu (1988); Duan, Chandrashekar and Klingenberg (2025), Example 4.1
equation: { type: mhd, gamma: 2 }
mesh: { type: line, x: [0, 1], cells: 800 }
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  Bx: 0.75
  By: 'x < 0.5 ? 1 : -1'
  p: 'x < 0.5 ? 1 : 0.1'
boundaries: { default: outflow }
time: { end: 0.1 }
