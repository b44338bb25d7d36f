import { wgsl } from '../../../template.js';

/** The twins of `SlidingShocks`. */
export const slidingShockFunctions = (isAxisymmetric: boolean): string => wgsl`
fn isSliding(edge: Edge) -> bool {
  let change = senseFlow(input[edge.start]).yz - senseFlow(input[edge.end]).yz;
  var compression = wedge(edge.normal, change);
#if ${isAxisymmetric}
  // Gas that slows down as its ring widens is not compressed.
  let widening = max(radialVelocity(input[middleOf(edge.left)]), 0.0) / max(placeOf(middleOf(edge.left)).y, ON_AXIS);
  compression -= edge.normal.x * edge.normal.x * edge.size * widening;
#endif
  return compression > SLIDING_ONSET * sqrt(senseFlow(input[middleOf(edge.left)]).w)
    && abs(dot(edge.normal, change)) < SLIDING_SHEAR * compression;
}

fn exchangeAlong(state: State, other: State, direction: vec2f, site: vec3f) -> State {
  return state - sideState(state, rusanov(state, other, state, direction, site), direction, 1.0, site);
}

fn slidingResidual(state: State, before: Edge, after: Edge, isMiddle: bool, site: vec3f) -> State {
  let behind = input[select(middleOf(before.left), before.start, isMiddle)];
  let ahead = input[select(middleOf(after.left), after.end, isMiddle)];
  let sum = exchangeAlong(state, behind, outward(before.normal), site) + exchangeAlong(state, ahead, -outward(after.normal), site);
  return sum * (4.0 / (before.size + after.size));
}
`;
