import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { InnerSample, Sample } from '../../../src/schemes/high-order/stencils.js';
import { float, unroll, wgsl } from '../../template.js';
import type { Gather } from './gather.wgsl.js';

// The twin of src/schemes/high-order/moment-update.ts. gather.wgsl.ts says why the samples are written out.

const shares = (weights: readonly number[]): string => `Shares(${weights.map(float)})`;

export function momentFunctions({ element: { moments } }: HighOrder): string {
  return wgsl`
alias Moments = array<State, ${moments.length}>;
// The weight of a sample in each moment.
alias Shares = array<f32, ${moments.length}>;

fn addToMoments(sums: ptr<function, Moments>, shares: Shares, term: State) {
  ${unroll(moments.length, (m) => `(*sums)[${m}] += shares[${m}] * term;`)}
}
`;
}

function edgeSample(sample: Sample, axis: number, gather: Gather): string {
  return wgsl`
    {
      let state = ${gather.edgeValue(sample.value)};
      let site = siteOf(cell, vec2f(${sample.x}, ${sample.y}), time);
      let excess = flux(state, AXES[${axis}], site) - cornerFlux[${axis}];
      addToMoments(&sums, ${shares(sample.fluxWeights[axis])}, inverseSpacing[${axis}] * excess);
    }`;
}

function innerSample({ element, problem }: HighOrder, sample: InnerSample, gather: Gather): string {
  return wgsl`
    {
      let state = ${gather.value()} + ${gather.sum(sample.value)};
      let site = siteOf(cell, vec2f(${sample.x}, ${sample.y}), time);
#if ${element.moments.length > 1}
      addToMoments(&sums, ${shares(sample.fluxWeights[0])}, inverseSpacing.x * (flux(state, AXES[0], site) - cornerFlux[0]));
      addToMoments(&sums, ${shares(sample.fluxWeights[1])}, inverseSpacing.y * (flux(state, AXES[1], site) - cornerFlux[1]));
#endif
#if ${!!problem.source}
      addToMoments(&sums, ${shares(sample.sourceWeights)}, source(state, site));
#endif
#if ${!!problem.equation.divergence}
      let byX = solenoidalField(${gather.sum(sample.slopes[0])});
      let byY = solenoidalField(${gather.sum(sample.slopes[1])});
      let divergence = dot(vec2f(byX.x, byY.y), inverseSpacing);
      addToMoments(&sums, ${shares(sample.sourceWeights)}, -divergence * divergenceSource(state));
#endif
    }`;
}

/** The statements that store the slopes of the moments of `cell`. */
export function momentUpdate(scheme: HighOrder, gather: Gather): string {
  const { element, layout, edges, inner } = scheme;
  return gather.declareFor(wgsl`
  if (${!layout.periodic.includes(false)} || all(cell >= vec2i(0))) {
    // The weak form of a constant flux is zero, so leaving the corner's out only spares its rounding.
    let corner = siteOf(cell, vec2f(1.0), time);
    let cornerFlux = array(flux(${gather.value()}, AXES[0], corner), flux(${gather.value()}, AXES[1], corner));
    var sums = Moments();
    ${unroll(edges[0].length, (k) => edgeSample(edges[0][k], 0, gather))}
    ${unroll(edges[1].length, (k) => edgeSample(edges[1][k], 1, gather))}
    ${unroll(inner.length, (k) => innerSample(scheme, inner[k], gather))}
    ${unroll(element.moments.length, (m) => `storeSlope(indexOf(cell, ${m}), sums[${m}]);`)}
  }`);
}
