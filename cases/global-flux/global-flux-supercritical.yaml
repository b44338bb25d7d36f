title: Supercritical flow over a bump
description: A fast stream settles into standing shocks behind a bump.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.3.3, on square cells where the paper has 450 × 450
equation: { type: shallow-water, g: 9.812, bathymetry: bed }
mesh: { type: cartesian, x: [0, 25], y: [0, 8], cells: [450, 144] }
define:
  bed: 0.2 * max(0, 1 - ((x - 10)^2 + (y - 4)^2) / 4)
  depth: 2 - bed
initial: { h: depth, u: 24 / depth }
boundaries: { left: inflow, right: outflow, default: periodic }
scheme: { type: global-flux }
time: { end: 6 }
