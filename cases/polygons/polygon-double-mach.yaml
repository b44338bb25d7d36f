title: Double Mach reflection on a ramp
description: A Mach 10 shock runs up a 30° ramp and reflects twice, on the polygons dual to a Gmsh mesh.
reference: Woodward and Colella (1984); Abgrall, Boscheri and Liu (2025), §4.2.6
equation: { type: euler, gamma: 1.4 }
mesh: { file: ramp-30.msh, dual: true }
initial:
  rho: 'x < 0 ? 8 : 1.4'
  u: 'x < 0 ? 8.25 : 0'
  p: 'x < 0 ? 116.5 : 1'
boundaries: { inlet: inflow, outlet: outflow, default: wall }
scheme: { limiter: blend }
time: { end: 0.18 }
