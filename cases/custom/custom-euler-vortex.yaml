title: Euler equations typed as formulas
description: The isentropic vortex under the Euler equations written as a custom system, as a pattern for your own.
reference: Shu (1998)
equation:
  type: custom
  variables: [rho, rhou, rhov, E]
  parameters: { gamma: 1.4 }
  define:
    volume: 1/rho
    u: rhou*volume
    v: rhov*volume
    p: (gamma - 1)*(E - (rhou*u + rhov*v)/2)
    c: sqrt(gamma*p*volume)
  flux:
    x: [rhou, rhou*u + p, rhov*u, (E + p)*u]
    y: [rhov, rhou*v, rhov*v + p, (E + p)*v]
  speed: { x: abs(u) + c, y: abs(v) + c }
  positive: [rho, p]
  vectors: { momentum: [rhou, rhov] }
mesh: { type: cartesian, x: [-5, 5], y: [-5, 5], cells: [64, 64] }
define:
  strength: 5
  X: mod(x - t + 5, 10) - 5
  Y: mod(y - t + 5, 10) - 5
  swirl: strength/(2*pi)*exp((1 - X^2 - Y^2)/2)
  temperature: 1 - (gamma - 1)*swirl^2/(2*gamma)
  density: temperature^(1/(gamma - 1))
  vx: 1 + swirl*Y
  vy: 1 - swirl*X
initial: &solution
  rho: density
  rhou: density*vx
  rhov: density*vy
  E: density*(temperature/(gamma - 1) + (vx^2 + vy^2)/2)
exact: *solution
boundaries: periodic
time: { end: 1 }
