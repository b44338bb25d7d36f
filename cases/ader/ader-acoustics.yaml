title: A packet of short sound waves
description: A pressure packet with six cells to a wavelength splits, and its halves cross the line almost four times.
reference: Nisansala (2024), Figures 2.5 and 3.11
# With bulk modulus and density both 1.4, the paper's velocity is u/1.4.
equation: { type: acoustics, c: 1 }
mesh: { type: line, x: [-1, 1], cells: 80 }
define:
  behind: mod(x - t + 1, 2) - 1
  ahead: mod(x + t + 1, 2) - 1
  forward: exp(-100*behind^2)*sin(80*(behind - 0.5))/2
  backward: exp(-100*ahead^2)*sin(80*(ahead - 0.5))/2
initial:
  p: forward + backward
exact:
  p: forward + backward
  u: forward - backward
boundaries: periodic
scheme: { type: ader, order: 6, limiter: none }
time: { end: 7.5 }
