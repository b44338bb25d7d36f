import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { PointRule } from '../../../src/schemes/high-order/stencils.js';
import { placeLiteral } from '../../storage/grid/uniform/strip.wgsl.js';
import { wgsl } from '../../template.js';
import type { Gather } from './gather.wgsl.js';

/** The twin of src/schemes/high-order/point-update.ts. */
export function pointFunctions({ problem: { equation, source }, splitting }: HighOrder): string {
  return wgsl`
struct Slopes { behind: State, ahead: State }

fn transportAlong(state: State, slope: State, normal: vec2f, site: vec3f) -> State {
  var transport = jacobianProduct(state, slope, normal, site);
#if ${!!equation.divergence}
  transport += dot(solenoidalField(slope), normal) * divergenceSource(state);
#endif
  return transport;
}

// J⁺·behind + J⁻·ahead, as J·mean + |J|·jump.
fn transportAcross(state: State, sides: Slopes, normal: vec2f, site: vec3f) -> State {
  let jump = 0.5 * (sides.behind - sides.ahead);
#if ${splitting === 'llf'}
  let dissipation = speed(state, normal, site) * jump;
#else
  let dissipation = scaleWaves(state, jump, normal, abs(waveSpeeds(state, normal, site)));
#endif
  return transportAlong(state, 0.5 * (sides.behind + sides.ahead), normal, site) + dissipation;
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

export const AXES = ['vec2f(1.0, 0.0)', 'vec2f(0.0, 1.0)'] as const;

/** The statements that advance one point of `cell`. */
export function pointUpdate({ layout, boundary }: HighOrder, point: PointRule, gather: Gather): string {
  const own = { di: 0, dj: 0, slot: point.slot };
  const bounded = [0, 1].filter((axis) => layout.first(axis, point) < 0);
  const forBounded = (line: (axis: number) => string): string => bounded.map(line).join('\n');
  const transports = point.slopes.map(({ behind, ahead }, axis) => {
    const inverseWidth = `inverseSpacing.${'xy'[axis]}`;
    const [before, after] = [behind, ahead].map((stencil) => stencil && `${inverseWidth} * ${gather.sum(stencil)}`);
    if (!after) return `transportAlong(state, ${before}, ${AXES[axis]}, site)`;
    const sides = `Slopes(${before}, ${after})`;
    const closed = bounded.includes(axis) ? `closeSlopes(${sides}, contact${axis})` : sides;
    return `transportAcross(state, ${closed}, ${AXES[axis]}, site)`;
  });
  const isEverywhere = layout.periodic.every((isPeriodic, axis) => isPeriodic || bounded.includes(axis));
  return gather.declareFor(wgsl`
  ${isEverywhere ? '' : `if (exists(cell, ${placeLiteral(point)}))`} {
    let state = ${gather.value(own)};
    let site = siteOf(cell, ${placeLiteral(point)}, time);
    ${forBounded((axis) => `let contact${axis} = contactAt(cell, ${axis}, ${boundary.node(axis, point)}, true);`)}
    let slope = pointSource(state, site) - ${transports.join(' - ')};
    storeSlope(${gather.index(own)}, slope);
  }`);
}
