title: Mixed wave packet
description: Faint entropy, shear and sound waves ride on a uniform flow; their amplitude of 1e-6 needs the cpu back end.
reference: Duraisamy, Fully Discrete Active Flux Method based on Transported Acoustic Increments for the Compressible Euler Equations, §4.2
equation: { type: euler }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [32, 32] }
define:
  amplitude: 1e-6
  c: sqrt(gamma)
  flowX: 0.4 * cos(25 * pi / 180)
  flowY: 0.4 * sin(25 * pi / 180)
  X: x - flowX * t
  Y: y - flowY * t
  entropy: amplitude * cos(2 * pi * (X + 2 * Y))
  shear: amplitude * cos(2 * pi * (2 * X + Y))
  forward: amplitude * cos(2 * pi * (3 * X + 2 * Y - sqrt(13) * c * t))
  backward: amplitude * cos(2 * pi * (2 * X + 3 * Y + sqrt(13) * c * t))
initial: &packet
  rho: 1 + entropy + (forward + backward) / c^2
  u: flowX - shear / sqrt(5) + (3 * forward - 2 * backward) / (sqrt(13) * c)
  v: flowY + 2 * shear / sqrt(5) + (2 * forward - 3 * backward) / (sqrt(13) * c)
  p: 1 + forward + backward
exact: *packet
boundaries: periodic
scheme: { type: one-step }
time: { end: 0.25 }
