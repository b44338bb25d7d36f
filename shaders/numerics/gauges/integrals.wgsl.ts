import { float, unroll, wgsl } from '../../template.js';

export const INTEGRAL_THREADS = 64;

interface Integrands {
  /** They read `primitive`, `slopes` and `site`. */
  readonly statements: string;
  readonly results: readonly string[];
  readonly hasSlopes: boolean;
  /** The place and the weight of each Gauss point. */
  readonly rule: readonly (readonly number[])[];
}

/**
 * The twin of `ReferenceGauges.integrate`. It follows a field and `spotFunctions`. `extent` holds the number of cells to
 * visit, and the most that an element has. Each thread leaves its own sums, which the host adds in order and in f64.
 */
export function integralKernel({ statements, results, hasSlopes, rule }: Integrands): string {
  const count = results.length;
  return wgsl`
struct Frame { origin: vec2f, sides: mat2x2f, cells: vec2f }
var<private> gaussRule = array(${rule.map((point) => `vec3f(${point.map(float)})`)});
var<private> ownSums: array<f32, ${count}>;

fn addCell(spot: ViewSpot, frame: Frame) {
  let average = viewAverage(spot);
  var isSteep = false;
  for (var n = 0; n < ${rule.length}; n++) {
    isSteep |= limitTowards(viewPolynomial(spot, gaussRule[n].xy), average, STEEP_SHARE).kept < 1.0;
  }
  for (var n = 0; n < ${rule.length}; n++) {
    let local = gaussRule[n].xy;
    let site = vec3f(frame.origin + frame.sides * (vec2f(spot.cell) + local), clock.time + clock.timeLow);
    let primitive = toPrimitive(choose(viewPolynomial(spot, local), average, isSteep));
#if ${hasSlopes}
    let slopes = viewSlopes(spot, frame.sides, local, SLOPE_REACH, average, primitive);
#endif
    ${statements}
    let share = gaussRule[n].z * abs(determinant(frame.sides));
    ${unroll(count, (k) => `ownSums[${k}] += share * (${results[k]});`)}
  }
}

@compute @workgroup_size(${INTEGRAL_THREADS})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(num_workgroups) workgroups: vec3u) {
  for (var k = invocation.x; k < extent.x; k += workgroups.x * ${INTEGRAL_THREADS}u) {
    let frame = frames[k / extent.y];
    let cells = vec2i(frame.cells);
    let index = i32(k % extent.y);
    let spot = ViewSpot(k / extent.y, vec2i(index % cells.x, index / cells.x), VIEW_CENTRE);
    if (spot.cell.y < cells.y && viewLimited(spot) >= 0.0) { addCell(spot, frame); }
  }
  ${unroll(count, (k) => `sums[${count}u * invocation.x + ${k}u] = ownSums[${k}];`)}
}
`;
}
