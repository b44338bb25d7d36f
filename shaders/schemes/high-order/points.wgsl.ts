import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { PointRule, Stencil } from '../../../src/schemes/high-order/stencils.js';
import { wgsl } from '../../template.js';
import { inBatches, type Gather } from './gather.wgsl.js';

/** The twin of src/schemes/high-order/point-update.ts. */
export function pointFunctions({ problem: { equation, source }, splitting }: HighOrder): string {
  return wgsl`
const AXES = array(vec2f(1.0, 0.0), vec2f(0.0, 1.0));

struct Slopes { behind: State, ahead: State }

// J⁺·behind + J⁻·ahead, as J·mean + |J|·jump.
fn transportAcross(state: State, sides: Slopes, normal: vec2f, site: vec3f) -> State {
  let jump = 0.5 * (sides.behind - sides.ahead);
#if ${splitting === 'llf'}
  let dissipation = speed(state, normal, site) * jump;
#else
  let dissipation = absoluteProduct(state, jump, normal, site);
#endif
  return quasiLinearProduct(state, 0.5 * (sides.behind + sides.ahead), normal, site) + dissipation;
}

fn pointSource(state: State, site: vec3f) -> State {
  var sum = State();
#if ${!!source}
  sum += source(state, site);
#endif
#if ${!!equation.fluxDivergence}
  sum -= fluxDivergence(state, site);
#endif
  return sum;
}
`;
}

function subtractTransport(
  { layout, boundary }: HighOrder,
  point: PointRule,
  axis: number,
  sums: Map<Stencil, string>,
): string {
  const { behind, ahead } = point.slopes[axis];
  return wgsl`
    {
      let behind = inverseSpacing[${axis}] * ${sums.get(behind)};
#if ${!ahead}
      slope -= quasiLinearProduct(state, behind, AXES[${axis}], site);
#else
      var sides = Slopes(behind, inverseSpacing[${axis}] * ${ahead && sums.get(ahead)});
#if ${!layout.periodic[axis]}
      sides = closeSlopes(sides, contactAt(cell, ${axis}, ${boundary.node(axis, point)}, true));
#endif
      slope -= transportAcross(state, sides, AXES[${axis}], site);
#endif
    }`;
}

function pointUpdate(scheme: HighOrder, point: PointRule, gather: Gather, sums: Map<Stencil, string>): string {
  const isInEveryCell = point.slopes.every(({ ahead }, axis) => ahead || scheme.layout.periodic[axis]);
  return gather.declareFor(wgsl`
  if (${isInEveryCell} || exists(cell, vec2f(${point.x}, ${point.y}))) {
    let state = ${gather.value({ di: 0, dj: 0, slot: point.slot })};
    let site = siteOf(cell, vec2f(${point.x}, ${point.y}), time);
    var slope = pointSource(state, site);
    ${subtractTransport(scheme, point, 0, sums)}
    ${subtractTransport(scheme, point, 1, sums)}
    storeSlope(indexOf(cell, ${point.slot}), slope);
  }`);
}

/** The statements that store the slopes of the points of `cell`. Those on one edge depend on the same unknowns. */
export function pointUpdates(scheme: HighOrder, gather: Gather): string {
  const [corner, ...others] = scheme.points;
  const edges = [others.filter(({ x }) => x === 1), others.filter(({ y }) => y === 1)];
  const batches = [[corner], ...edges.flatMap((points) => inBatches(points, 3 * scheme.layout.size))];
  return batches
    .flatMap((points) => {
      gather.beginBatch();
      const stencils = points.flatMap(({ slopes }) =>
        slopes.flatMap(({ behind, ahead }) => (ahead ? [behind, ahead] : [behind])),
      );
      const sums = gather.sums(stencils);
      return points.map((point) => pointUpdate(scheme, point, gather, sums));
    })
    .join('\n');
}
