title: Four shapes with long implicit steps
description: A bell, a box, a peak and a dome cross the line four times, three cells a step.
reference: Nisansala (2024), Figures 4.3, 4.5, 4.7 and 4.15; Jiang and Shu (1996)
equation: { type: advection, velocity: 1 }
mesh: { type: line, x: [0, 2], cells: 100 }
define:
  s: mod(x - t, 2) - 1
  beta: log(2)/(36*0.005^2)
  bell: (exp(-beta*(s + 0.705)^2) + exp(-beta*(s + 0.695)^2) + 4*exp(-beta*(s + 0.7)^2))/6
  dome: (sqrt(max(1 - 100*(s - 0.495)^2, 0)) + sqrt(max(1 - 100*(s - 0.505)^2, 0)) + 4*sqrt(max(1 - 100*(s - 0.5)^2, 0)))/6
  shapes: 'abs(s + 0.7) <= 0.1 ? bell : abs(s + 0.3) <= 0.1 ? 1 : abs(s - 0.5) <= 0.1 ? dome : max(1 - 10*abs(s - 0.1), 0)'
initial: { q: shapes }
exact: { q: shapes }
boundaries: periodic
scheme: { type: implicit, method: single-step, order: 5, cfl: 3 }
time: { end: 8 }
