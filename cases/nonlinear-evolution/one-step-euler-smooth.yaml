title: Smooth gas flow in one step
description: A bell of density and pressure sends out two sound waves.
reference: Barsukow (2021), Figure 18
equation: { type: euler, gamma: 1.4 }
mesh: { type: line, x: [0, 1], cells: 128 }
define:
  bell: 1 + 0.5*exp(-80*(x - 0.5)^2)
initial:
  rho: bell
  p: bell
boundaries: { default: periodic }
scheme: { type: one-step, limiter: none, cfl: 0.7 }
time: { end: 0.25 }
