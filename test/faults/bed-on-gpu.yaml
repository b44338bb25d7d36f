# A lake over a sloping bed stays at rest.
equation: { type: shallow-water, bathymetry: 0.01*x }
mesh: { type: triangles, x: [0, 10], y: [0, 10], cells: [3, 3] }
initial: { h: 1 - 0.01*x }
boundaries: wall
time: { end: 1 }
