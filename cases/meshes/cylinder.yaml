title: Mach 3 past a cylinder
description: A bow shock stands off a cylinder and reflects between the walls of a channel.
reference: The stand-off distance of the shock is given by Billig (1967)
equation: { type: euler, gamma: 1.4 }
mesh: { file: cylinder.msh }
initial: { rho: 1.4, u: 3, p: 1 }
boundaries: { inlet: inflow, outlet: outflow, default: wall }
time: { end: 5 }
