title: Potential flow over a shaped bed
description: A stagnation-point flow is steady over the bed that balances it.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.3.1 and Table 4
equation: { type: shallow-water, g: 9.812, bathymetry: bed }
mesh: { type: cartesian, x: [-1, 1], y: [-1, 1], cells: [80, 80] }
define:
  depth: x*y + 1.5
  bed: (30 - (x^2 + y^2) / 2) / g - depth
initial: &flow { h: depth, u: x, v: -y }
exact: *flow
boundaries: inflow
scheme: { type: global-flux }
time: { end: 1 }
