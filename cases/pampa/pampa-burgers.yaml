title: Burgers square wave within bounds
description: A transonic fan overtakes a shock, and no spike grows there.
reference: Abgrall, Jiao, Liu and Wu (2025), Example 2
equation: { type: burgers }
mesh: { type: line, x: [-1, 1], cells: 200 }
initial:
  q: 'abs(x) <= 0.2 + 1e-12 ? 2 : -1'
exact: characteristics
boundaries: { default: periodic }
scheme: { type: pampa, bounds: strict }
time: { end: 0.5 }
