title: Energy of upwind Active Flux
description: The upwind operator with relaxation drains the energy of a smooth wave no faster than in exact time.
reference: Barsukow, Klingenberg, Lechner, Nordström, Ortleb and Ranocha (2026), Figure 2
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 2*pi], cells: 50 }
initial:
  q: exp(sin(x))
exact:
  q: exp(sin(x - t))
boundaries: periodic
scheme: { type: summation-by-parts, operator: upwind, relaxation: true }
time: { end: 80 }
