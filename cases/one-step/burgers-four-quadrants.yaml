title: Four quadrants of Burgers' equation
description: Four constant states meet in three shocks and a fan, through which the wave speed changes sign.
reference: Barsukow, The Active Flux Scheme for Nonlinear Problems (2021), Figure 21
equation: { type: burgers }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [200, 200] }
define:
  X: x - 1 / 2
  Y: y - 1 / 2
  # The solution is one value above a curve, and another below it.
  curve: >-
    X < -3 * t / 5 ? 3 * t / 20 :
    X < -t / 4 ? -8 * X / 7 - 15 * t / 28 :
    X < t / 2 ? X / 6 - 5 * t / 24 :
    X < 4 * t / 5 ? X - 5 * (X + t)^2 / (18 * t) : -t / 10
  above: 'X < -3 * t / 5 ? -0.2 : -1'
  below: 'X < t / 2 ? 0.5 : X < 4 * t / 5 ? X / t : 0.8'
initial: { q: 'Y > 0 ? (X < 0 ? -0.2 : -1) : X < 0 ? 0.5 : 0.8' }
exact: { q: 'Y > curve ? above : below' }
boundaries: farfield
scheme: { type: one-step }
time: { end: 0.3 }
