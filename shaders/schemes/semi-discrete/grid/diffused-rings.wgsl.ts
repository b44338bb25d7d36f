import { SIMPSON } from '../../../../src/math/quadrature.js';
import { component } from '../../../equations/state.wgsl.js';
import { float, unroll, wgsl } from '../../../template.js';

/** The twins of src/schemes/semi-discrete/grid/reference/diffused-rings.ts. */
export function diffusedRingFunctions(size: number): string {
  const weight = (n: number): string => float(SIMPSON.weights[n % 3] * SIMPSON.weights[Math.floor(n / 3)]);
  return wgsl`
fn hoopAt(node: Sloped, expansion: f32) -> f32 {
  return hoopStress(diffusionCoefficients(node.values, siteAt(vec2f(node.at))).x, expansion, node.widening);
}

fn ringChangeOfPoint(own: Sloped, radial: State) -> State {
  let hoop = hoopAt(own, ${component(size, 'own.slopeX', 1)} + ${component(size, 'own.slopeY', 2)});
  return (-ownStep() / siteAt(vec2f(own.at)).y) * (radial + radialForce(hoop));
}

fn parabolaSlope(at: vec2i, axis: i32) -> State {
  let step = unitStep(axis);
  let first = at - at[axis] * step;
  let low = valuesAt(first) - valuesAt(first + step);
  let high = valuesAt(first + 2 * step) - valuesAt(first + step);
  return (1.0 / ownPatch.cellSize[axis]) * ((high - low) + f32(2 * (at[axis] - 1)) * (high + low));
}

fn hoopWithin(a: i32, b: i32) -> f32 {
  let at = vec2i(a, b);
  return hoopAt(slopedAt(a, b), ${component(size, 'parabolaSlope(at, 0)', 1)} + ${component(size, 'parabolaSlope(at, 1)', 2)});
}

fn ringChangeOfAverage(south: State, north: State) -> State {
  let hoop = ${unroll(9, (n) => `${weight(n)} * hoopWithin(${n % 3}, ${Math.floor(n / 3)})`, ' + ')};
  return (-stepOverSize().y * ringCurvature(ownCell.y)) * (0.5 * (south + north) + radialForce(hoop));
}
`;
}
