title: Lax's shock tube
description: A strong contact runs close behind a shock.
reference: Lax (1954)
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 200 }
initial:
  rho: 'x < 0.5 ? 0.445 : 0.5'
  u: 'x < 0.5 ? 0.698 : 0'
  p: 'x < 0.5 ? 3.528 : 0.571'
exact: riemann
boundaries: { default: outflow }
time: { end: 0.13 }
