title: Partial dam break
description: A reservoir pours through a breach, with a bore in front and an eddy at each side.
reference: Fennema and Chaudhry (1990)
equation: { type: shallow-water, g: 9.81 }
mesh:
  type: cartesian
  x: [0, 200]
  y: [0, 200]
  cells: [200, 200]
  obstacles:
    - { x: [95, 105], y: [0, 95] }
    - { x: [95, 105], y: [170, 200] }
initial:
  h: 'x < 100 ? 10 : 5'
boundaries: wall
time: { end: 7.2 }
