title: Mach 3 past a cone
description: A cone of 15° carries a conical shock at 25.26°, and 2.091 times the pressure of the stream.
reference: Taylor and Maccoll (1933)
equation: { type: euler, gamma: 1.4 }
mesh: { file: cone.msh, axisymmetric: true }
initial: { rho: 1.4, u: 3, p: 1 }
boundaries: { axis: axis, cone: wall, inlet: inflow, outlet: outflow }
time: { end: 0.8 }
