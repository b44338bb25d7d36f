title: Drifting sound wave on triangles
description: A standing wave is carried once through a periodic box at the speed of sound.
reference: Eymann and Roe, Multidimensional Active Flux Schemes (2013), Tables 6 and 7
equation: { type: linearised-euler, velocity: [1, 0] }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [32, 32] }
initial: &wave
  p: -cos(2 * pi * c * t) * (sin(2 * pi * (x - t)) + sin(2 * pi * y)) / c
  u: sin(2 * pi * c * t) * cos(2 * pi * (x - t)) / c
  v: sin(2 * pi * c * t) * cos(2 * pi * y) / c
exact: *wave
boundaries: periodic
scheme: { type: one-step }
time: { end: 2 }
