title: Energy of central Active Flux
description: The central operator with relaxation keeps the energy of a smooth wave to rounding.
reference: Barsukow, Klingenberg, Lechner, Nordström, Ortleb and Ranocha (2026), Figure 2
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 2*pi], cells: 10 }
initial:
  q: exp(sin(x))
exact:
  q: exp(sin(x - t))
boundaries: periodic
scheme: { type: summation-by-parts, operator: central, relaxation: true }
time: { end: 80 }
