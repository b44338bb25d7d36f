title: MHD vortex
description: A vortex held together by its own field crosses the box once and returns unchanged.
reference: Balsara (2004); Duan, Chandrashekar and Klingenberg (2025), Example 4.3
equation: { type: mhd, gamma: 5/3 }
mesh: { type: cartesian, x: [-10, 10], y: [-10, 10], cells: [80, 80] }
define:
  strength: 1 # 5.389489439 lowers the central pressure to 5e-12, which needs the cpu back end
  mu: strength/(2*pi)
  xi: sqrt(2)*mu
  X: mod(x - t + 10, 20) - 10
  Y: mod(y - t + 10, 20) - 10
  g: exp((1 - X^2 - Y^2)/2)
initial: &solution
  rho: 1
  u: 1 - xi*g*Y
  v: 1 + xi*g*X
  Bx: -mu*g*Y
  By: mu*g*X
  p: 1 + (mu^2*(1 - X^2 - Y^2) - xi^2)*g^2/2
exact: *solution
boundaries: periodic
time: { end: 20 }
