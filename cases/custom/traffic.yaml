title: Traffic at a green light
description: A queue of cars dissolves in a fan, under a conservation law typed as formulas.
reference: Lighthill and Whitham (1955); Richards (1956)
equation:
  type: custom
  variables: [rho]
  parameters: { vmax: 1 }
  flux: { x: [vmax*rho*(1 - rho)], y: [0] }
  speed: { x: vmax*abs(1 - 2*rho), y: 0 }
mesh: { type: cartesian, x: [-1, 1], y: [0, 0.1], cells: [200, 2] }
initial:
  rho: 'x < 0 ? 1 : 0'
exact:
  rho: 'x < -vmax*t ? 1 : x >= vmax*t ? 0 : (1 - x/(vmax*t))/2'
boundaries: { left: outflow, right: outflow, default: periodic }
time: { end: 0.5 }
