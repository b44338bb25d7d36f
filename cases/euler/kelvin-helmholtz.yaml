title: Kelvin-Helmholtz instability
description: Two shear layers around a dense band roll up into billows.
reference: McNally, Lyra and Passy (2012), with tanh layers
equation: { type: euler, gamma: 5/3 }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [256, 256] }
define:
  band: (tanh((y - 0.25) / 0.025) - tanh((y - 0.75) / 0.025)) / 2
initial:
  rho: 1 + band
  u: 0.5 - band
  v: 0.01 * sin(4*pi*x)
  p: 2.5
boundaries: { default: periodic }
time: { end: 2 }
