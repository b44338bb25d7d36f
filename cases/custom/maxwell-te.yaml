title: Electromagnetic cavity
description: A transverse electric mode of Maxwell's equations rings between perfectly conducting walls.
reference: The exact mode of a rectangular cavity, as in Jackson, Classical Electrodynamics, chapter 8
equation:
  type: custom
  variables: [Hz, Ex, Ey]
  parameters: { epsilon: 1, mu: 1 }
  flux:
    x: [Ey/mu, 0, Hz/epsilon]
    y: [-Ex/mu, -Hz/epsilon, 0]
  speed: { x: 1/sqrt(epsilon*mu), y: 1/sqrt(epsilon*mu) }
  vectors: { E: [Ex, Ey] }
  # A conductor reverses the tangential field, not the normal one.
  mirror: [Hz, 2*(Ex*nx + Ey*ny)*nx - Ex, 2*(Ex*nx + Ey*ny)*ny - Ey]
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [64, 64] }
define:
  kx: 3*pi
  ky: 2*pi
  omega: hypot(kx, ky)/sqrt(epsilon*mu)
initial: &solution
  Hz: cos(kx*x)*cos(ky*y)*cos(omega*t)
  Ex: -ky/(epsilon*omega)*cos(kx*x)*sin(ky*y)*sin(omega*t)
  Ey: kx/(epsilon*omega)*sin(kx*x)*cos(ky*y)*sin(omega*t)
exact: *solution
boundaries: wall
time: { end: 1 }
