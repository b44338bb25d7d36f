title: Two rarefactions with bound-preserving PAMPA
description: Two streams part and leave a near vacuum.
reference: Einfeldt, Munz, Roe and Sjögreen (1991); Abgrall, Jiao, Liu and Wu (2025), Example 8
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 400 }
initial:
  rho: 1
  u: 'x < 0.5 ? -2 : 2'
  p: 0.4
exact: riemann
boundaries: { default: outflow }
scheme: { type: pampa }
time: { end: 0.15 }
