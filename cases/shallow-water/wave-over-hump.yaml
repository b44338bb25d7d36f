title: Wave over a hump
description: A ripple of a hundredth of the depth bends around a submerged hump, in a lake that is otherwise at rest.
reference: LeVeque (1998), section 7.2
equation: { type: shallow-water, g: 1, bathymetry: 0.8*exp(-5*(x - 0.9)^2 - 50*(y - 0.5)^2) }
mesh: { type: cartesian, x: [0, 2], y: [0, 1], cells: [200, 100] }
define:
  height: 0.01
initial:
  h: 1 - bathymetry + height*(abs(x - 0.1) < 0.05)
boundaries: { bottom: wall, top: wall, default: outflow }
time: { end: 1.2 }
output: { field: surface }
