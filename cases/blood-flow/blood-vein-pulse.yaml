title: A pulse meets a jump in a vein
description: A swelling splits, and one half is partly reflected where the vein stiffens.
reference: Liu and Barsukow (2025), Example 9
equation:
  type: blood-flow
  rho: 1050
  tubeLaw: vein
  stiffness: 'left ? 58725 : 587250'
  restArea: 'left ? 6.2706e-4 : 3.1353e-4'
  externalPressure: 'left ? 9999.15 : 78001.73870735058'
mesh: { type: line, x: [0, 0.2], cells: 50 }
define:
  left: x < 0.1
  area: 'left ? 6.41356968e-4 : 3.109988229063683e-4'
  pulse: 1e-5*exp(-20000*(x - 0.05)^2) # the paper centres it at 0.5, outside the vein
initial:
  A: area + pulse
  u: 6.41356968e-4/(area + pulse)
boundaries: outflow
time: { end: 0.002 }
output: { every: 0.001 }
