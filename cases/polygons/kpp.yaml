title: KPP rotating wave
description: A flux that is not convex winds a disc into a spiral of shocks and rarefactions.
reference: Kurganov, Petrova and Popov (2007); Abgrall, Boscheri and Liu (2025), §4.1.2
equation: { type: kpp }
mesh: { type: polygons, x: [-2, 2], y: [-2, 2], cells: [80, 92], staggered: true }
initial:
  q: 'hypot(x, y - 0.5) <= 1 ? 7*pi/2 : pi/4'
boundaries: { default: inflow }
scheme: { limiter: blend }
time: { end: 1 }
