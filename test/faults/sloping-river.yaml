# Friction balances the slope, so h = 1 and v = 0.903508 for ever.
equation:
  type: shallow-water
  bathymetry: -0.001*y
  source: { hu: '-g*0.035^2*u*hypot(u, v)/h^(1/3)', hv: '-g*0.035^2*v*hypot(u, v)/h^(1/3)' }
mesh: { type: triangles, x: [0, 10], y: [0, 40], cells: [3, 12], jitter: 0.2 }
initial: { h: 1, v: sqrt(0.001)/0.035 }
boundaries: { bottom: inflow, top: outflow, default: wall }
time: { end: 300 }
