title: Steady flow across a jump in a vein
description: Moving blood keeps its steady state where a vein abruptly becomes narrower and ten times stiffer.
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
initial:
  A: area
  u: 'left ? 1 : 2.06224886'
boundaries: outflow
time: { end: 1 }
