equation: mhd
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [6, 6] }
initial: { rho: 1, p: 1, u: 0.3 - 0.2*sin(2*pi*y), v: 0.2*sin(2*pi*x), Bx: -0.3*sin(2*pi*y), By: 0.3*sin(2*pi*x) }
boundaries: periodic
time: { end: 0.05 }
output: { formats: [] }
