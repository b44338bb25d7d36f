title: Double rarefaction
description: Two streams part just fast enough to leave a vacuum between them.
reference: Duan, Barsukow and Klingenberg (2024), Example D.2
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 400 }
initial:
  rho: 7
  u: 'x < 0.5 ? -1 : 1'
  p: 0.2
exact: riemann
boundaries: { default: outflow }
time: { end: 0.3 }
