title: Waves cancel in a network
description: A sine wave is shared out over six edges, and the two parts that meet again cancel on the last.
reference: Nisansala (2024), Example 2.3
equation:
  type: network
  edges:
    - { length: 5, speed: 1, feeds: { 2: 3/4, 3: 1/4 } }
    - { length: 20, speed: 2, feeds: { 4: 2/3, 5: 1/3 } }
    - { length: 20, speed: 1, feeds: { 6: 1 } }
    - { length: 30, speed: 1 }
    - { length: 20, speed: 40/23, feeds: { 6: 1 } }
    - { length: 30, speed: 1 }
# The edges lie end to end: they start at 0, 5, 25, 45, 75 and 95.
mesh: { type: line, x: [0, 125], cells: 250 }
define:
  delay: 'x < 5 ? x : x < 25 ? 5 + (x - 5)/2 : x < 45 ? x - 20 : x < 75 ? x - 30 : x < 95 ? 15 + (x - 75)*23/40 : x - 70'
  amplitude: 'x < 5 ? 1 : x < 25 ? 3/8 : x < 45 ? 1/4 : x < 75 ? 1/2 : x < 95 ? 23/160 : 1/4'
  signal: sin(2*pi*max(t - delay, 0)/3)
initial: { q: 0 }
exact:
  # On the last edge, the wave by way of edge 5 arrives half a period after that from edge 3.
  q: 'x < 95 || t - delay < 1.5 ? amplitude*signal : 0'
boundaries:
  left: { type: inflow, q: sin(2*pi*t/3) }
  right: outflow
scheme: { type: ader-dg, order: 5 }
time: { end: 70 }
