title: Lake at rest
description: Still water over a wavy bed stays still to rounding.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.3.2 and Table 5
equation: { type: shallow-water, g: 9.812, bathymetry: bed }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [80, 80] }
define:
  bed: 0.1 * sin(2*pi*x) * cos(2*pi*y)
initial: &lake { h: 1 - bed }
exact: *lake
boundaries: periodic
scheme: { type: global-flux }
time: { end: 0.1 }
