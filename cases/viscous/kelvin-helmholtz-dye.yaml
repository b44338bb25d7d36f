title: Kelvin-Helmholtz instability with dye
description: Two shear layers roll up a dye. With diffusion the flow has one answer, which finer grids approach.
reference: Lecoanet et al. (2016), without a jump in density and at Re = 1e5
equation:
  type: euler
  gamma: 5/3
  tracers: [dye]
  viscosity: nu * rho
  conductivity: nu * rho
  diffusivity: nu
mesh: { type: cartesian, x: [0, 1], y: [0, 2], cells: [256, 512] }
define:
  nu: 2e-5
  kick: 0.01
  band: (tanh((y - 0.5) / 0.05) - tanh((y - 1.5) / 0.05)) / 2
initial:
  rho: 1
  u: 2*band - 1
  v: kick * sin(2*pi*x) * (exp(-((y - 0.5) / 0.2)^2) + exp(-((y - 1.5) / 0.2)^2))
  p: 10
  dye: 1 - band
boundaries: periodic
time: { end: 4 }
output: { field: dye }
