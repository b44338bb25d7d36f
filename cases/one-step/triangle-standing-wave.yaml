title: Standing sound wave on triangles
description: Two crossed sine waves of pressure swing through one period.
reference: Eymann and Roe, Multidimensional Active Flux Schemes (2013), (42) and (43) with the sign corrected
equation: { type: acoustics }
mesh: { type: triangles, x: [-1, 1], y: [-1, 1], cells: [32, 32] }
initial: &wave
  p: -cos(2 * pi * c * t) * (sin(2 * pi * x) + sin(2 * pi * y)) / c
  u: sin(2 * pi * c * t) * cos(2 * pi * x) / c
  v: sin(2 * pi * c * t) * cos(2 * pi * y) / c
exact: *wave
boundaries: periodic
scheme: { type: one-step }
time: { end: 1 }
