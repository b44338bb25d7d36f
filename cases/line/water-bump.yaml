title: Pulse over a bump
description: A small pulse on a lake at rest crosses a bump in the bed, which reflects a part of it.
reference: LeVeque (1998)
equation: { type: shallow-water, g: 9.81, bathymetry: bed }
mesh: { type: line, x: [0, 2], cells: 400 }
define:
  bed: 'abs(x - 1.5) < 0.1 ? (1 + cos(10*pi*(x - 1.5))) / 4 : 0'
initial:
  h: '1 - bed + (x > 1.1 && x < 1.2 ? 0.01 : 0)'
boundaries: { default: outflow }
time: { end: 0.2 }
