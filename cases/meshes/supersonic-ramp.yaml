title: Mach 2 over a ramp
description: A stream is turned by 10°, through an oblique shock at 39.31° that raises its pressure 1.7066 times.
reference: The oblique shock relations of NACA Report 1135 (1953)
equation: { type: euler, gamma: 1.4 }
mesh: { file: ramp.msh }
define:
  behind: y < (x - 0.5) * tan(39.3139 * pi/180)
  turn: 10 * pi/180
initial: { rho: 1.4, u: 2, p: 1 }
exact:
  rho: 'behind ? 1.4 * 1.45843 : 1.4'
  u: 'behind ? 1.77462 * cos(turn) : 2'
  v: 'behind ? 1.77462 * sin(turn) : 0'
  p: 'behind ? 1.70658 : 1'
boundaries: { inlet: inflow, outlet: outflow, default: wall }
time: { end: 1.5 }
