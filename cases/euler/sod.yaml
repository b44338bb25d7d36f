title: Sod's shock tube
description: A pressure jump splits into a rarefaction, a contact and a shock.
reference: Sod (1978); star state from Toro, Riemann Solvers, Table 4.3
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [0, 1], y: [0, 0.02], cells: [100, 2] }
define:
  uStar: 0.92745262005
  c: sqrt(gamma)
  ray: (x - 0.5) / max(t, 1e-30)
  fan: min(max((c + ray) * 2 / (gamma + 1), 0), uStar)
  cooling: 1 - (gamma - 1) / 2 * fan / c
  ahead: ray >= 1.75215573203
initial:
  rho: 'x < 0.5 ? 1 : 0.125'
  p: 'x < 0.5 ? 1 : 0.1'
exact:
  rho: 'ahead ? 0.125 : ray >= uStar ? 0.26557371171 : cooling^5'
  u: 'ahead ? 0 : fan'
  p: 'ahead ? 0.1 : cooling^7'
boundaries: { left: outflow, right: outflow, default: periodic }
time: { end: 0.2 }
