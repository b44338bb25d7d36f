title: Perturbed vortex
description: The steady vortex settles until t = 50, gets a faint bump of density, and carries it round.
reference: Barsukow, Ciallella, Ricchiuto and Torlo, §6.2.2, with the bump added by a short pulse
equation:
  type: euler
  gamma: 1.4
  source: { rho: bump * pulse }
mesh: { type: cartesian, x: [0, 10], y: [0, 10], cells: [80, 80] }
define:
  a: x - 5
  b: y - 5
  swirl: 5 / (2*pi) * exp((1 - a^2 - b^2) / 2)
  temperature: 1 - (gamma - 1) * swirl^2 / (2*gamma)
  density: temperature^(1 / (gamma - 1))
  bump: 0.005 * exp(-((x - 4)^2 + (y - 4)^2) / 0.8^2)
  pulse: 'abs(t - 50.1) < 0.1 ? 10 * sin(5*pi*(t - 50))^2 : 0'
initial: { rho: density, u: -swirl*b, v: swirl*a, p: density * temperature }
boundaries: periodic
scheme: { type: global-flux }
time: { end: 52 }
output: { times: [50] }
