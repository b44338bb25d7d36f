title: Shock tube with a sonic point
description: The rarefaction of a moving gas passes through the speed of sound, where many schemes leave a kink.
reference: Toro, Riemann Solvers, section 6.4, Test 1
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 400 }
initial:
  rho: 'x < 0.3 ? 1 : 0.125'
  u: 'x < 0.3 ? 0.75 : 0'
  p: 'x < 0.3 ? 1 : 0.1'
exact: riemann
boundaries: { default: outflow }
time: { end: 0.2 }
