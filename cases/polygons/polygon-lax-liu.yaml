title: Two shocks and two slip lines
description: Four quadrants meet in two shocks and two slip lines that roll up.
reference: Lax and Liu (1998), configuration 12; Abgrall, Boscheri and Liu (2025), §4.2.4
equation: { type: euler, gamma: 1.4 }
mesh: { type: polygons, shape: quadrilateral, x: [-2, 2], y: [-2, 2], cells: [200, 200] }
initial:
  rho: 'x > 0 && y > 0 ? 0.5313 : x <= 0 && y <= 0 ? 0.8 : 1'
  u: 'x <= 0 && y > 0 ? 0.7276 : 0'
  v: 'x > 0 && y <= 0 ? 0.7276 : 0'
  p: 'x > 0 && y > 0 ? 0.4 : 1'
boundaries: { default: outflow }
scheme: { limiter: blend }
time: { end: 1 }
