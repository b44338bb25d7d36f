title: Burgers square wave
description: A transonic fan overtakes a shock, at which unlimited Active Flux grows a spike.
reference: Duan, Barsukow and Klingenberg (2024), Example 5.1
equation: { type: burgers }
mesh: { type: line, x: [-1, 1], cells: 200 }
initial:
  q: 'abs(x) <= 0.2 + 1e-12 ? 2 : -1'
exact: characteristics
boundaries: { default: periodic }
time: { end: 0.5 }
