import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { unroll, wgsl } from '../../../template.js';

const EDGES = ['west', 'east', 'south', 'north'];
const perEdge = (term: (name: string, k: number) => string, separator = ', '): string =>
  unroll(4, (k) => term(EDGES[k], k), separator);

/** Duan et al. (2024), section 4.1: each correction is spent on the state between its edge's first-order waves. */
const positiveByEdge = wgsl`
fn positiveWeights(b: Proposal, own: State) -> Weights {
  let gains = 1.0 / max(b.sweeps, vec4f(1e-20));
  return Weights(vec4f(${perEdge((name, k) => `limitTowards(b.middles[${k}] + gains[${k}] * b.${name}, b.middles[${k}], FLOOR_SHARE).kept`)}), 1.0);
}
`;

/** Duan et al. (2025), sections 3.2 and 3.3: with sources only the whole first-order update is known to be positive. */
const positiveByCell = wgsl`
fn positiveWeights(b: Proposal, own: State) -> Weights {
  let start = limitTowards(own + b.low + b.interior, own + b.low, FLOOR_SHARE);
  var weights = Weights(vec4f(1.0), start.kept);
  let floors = FLOOR_SHARE * monitor(start.state) + 16.0 * EPSILON * monitorScale(start.state);
  if (all(!IS_POSITIVE | (${perEdge((name) => `(monitor(start.state + 4.0 * b.${name}) >= floors)`, ' & ')}))) { return weights; }
  for (var edges = 1u; edges < 16u; edges++) {
    let kept = limitTowards(start.state + correctionOf(b, edges), start.state, FLOOR_SHARE).kept;
    weights.edges = select(weights.edges, min(weights.edges, vec4f(kept)), (vec4u(edges) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
  }
  return weights;
}
`;

/** The a priori bound-preserving limiters. An edge takes the smaller weight of its two cells. */
export function blendFunctions({
  bounds,
  diffused,
  hasSource,
  hasDivergence,
  positiveCount,
  isAxisymmetric,
  hasBed,
}: Design): string {
  return wgsl`
${hasSource || hasDivergence || isAxisymmetric || hasBed || diffused.length > 0 ? positiveByCell : positiveByEdge}

#if ${bounds !== undefined}
fn boundedWeights(b: Proposal, a: Around, data: DataRange) -> vec4f {
  let middles = vec4f(${perEdge((_, k) => `b.middles[${k}]`)});
  let corrections = vec4f(${perEdge((name) => `b.${name}`)});
  let beside = vec4f(a.w.state, a.e.state, a.s.state, a.n.state);
  let lows = min(middles, beside);
  let highs = max(middles, beside);
  let lowest = ${bounds === 'global' ? 'data.lowest' : 'min(a.own.state, min(min(lows.x, lows.y), min(lows.z, lows.w)))'};
  let highest = ${bounds === 'global' ? 'data.highest' : 'max(a.own.state, max(max(highs.x, highs.y), max(highs.z, highs.w)))'};
  let room = b.sweeps * max(select(middles - lowest, highest - middles, corrections > vec4f(0.0)), vec4f(0.0));
  return select(vec4f(1.0), room / max(abs(corrections), vec4f(1e-37)), abs(corrections) > room);
}
#endif

struct Screened { proposal: Proposal, isFinite: bool, weights: Weights }

fn screen(b: Proposal, highChange: State, own: State) -> Screened {
  if (!isFinite(highChange)) { return Screened(b, false, Weights()); }
  return Screened(b, true, ${positiveCount > 0 ? 'positiveWeights(b, own)' : 'Weights(vec4f(1.0), 1.0)'});
}

fn weigh(s: Screened, a: Around, data: DataRange) -> Weights {
  if (!s.isFinite) { return Weights(); }
  let b = s.proposal;
  var weights = s.weights;
#if ${bounds !== undefined}
  weights.edges = min(weights.edges, boundedWeights(b, a, data));
#endif
  if (!hasMargin(a.own.state + weightedChange(b, weights))) { return Weights(); }
  return weights;
}
`;
}
