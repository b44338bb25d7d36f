import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { InnerSample, Sample, Stencil } from '../../../src/schemes/high-order/stencils.js';
import { float, unroll, wgsl } from '../../template.js';
import { inBatches, type Gather } from './gather.wgsl.js';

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

function innerSample(
  { element, problem }: HighOrder,
  sample: InnerSample,
  corner: string,
  sums: Map<Stencil, string>,
): string {
  return wgsl`
    {
      let state = ${corner} + ${sums.get(sample.value)};
      let site = siteOf(cell, vec2f(${sample.x}, ${sample.y}), time);
#if ${element.moments.length > 1}
      addToMoments(&sums, ${shares(sample.fluxWeights[0])}, inverseSpacing.x * (flux(state, AXES[0], site) - cornerFlux[0]));
      addToMoments(&sums, ${shares(sample.fluxWeights[1])}, inverseSpacing.y * (flux(state, AXES[1], site) - cornerFlux[1]));
#endif
#if ${!!problem.source}
      addToMoments(&sums, ${shares(sample.sourceWeights)}, source(state, site));
#endif
#if ${!!problem.equation.divergence}
      let byX = solenoidalField(${sums.get(sample.slopes[0])});
      let byY = solenoidalField(${sums.get(sample.slopes[1])});
      let divergence = dot(vec2f(byX.x, byY.y), inverseSpacing);
      addToMoments(&sums, ${shares(sample.sourceWeights)}, -divergence * divergenceSource(state));
#endif
    }`;
}

function innerBatch(scheme: HighOrder, samples: readonly InnerSample[], gather: Gather): string {
  gather.beginBatch();
  const sums = gather.sums(
    samples.flatMap(({ value, slopes }) => [value, ...(scheme.problem.equation.divergence ? slopes : [])]),
  );
  return gather.declareFor(samples.map((sample) => innerSample(scheme, sample, gather.value(), sums)).join('\n'));
}

/** The statements that store the slopes of the moments of `cell`. A cell before the first has none to store. */
export function momentUpdate(scheme: HighOrder, gather: Gather): string {
  const { element, layout, edges, inner } = scheme;
  const corner = gather.value();
  return wgsl`
  ${gather.declareFor('')}
  // The weak form of a constant flux is zero, so leaving the corner's out only spares its rounding.
  let corner = siteOf(cell, vec2f(1.0), time);
  let cornerFlux = array(flux(${corner}, AXES[0], corner), flux(${corner}, AXES[1], corner));
  var sums = Moments();
  ${edges.flatMap((samples, axis) => samples.map((sample) => gather.declareFor(edgeSample(sample, axis, gather)))).join('\n')}
  ${inBatches(inner, layout.size, element.moments.length * layout.size)
    .map((samples) => innerBatch(scheme, samples, gather))
    .join('\n')}
  if (${!layout.periodic.includes(false)} || all(cell >= vec2i(0))) {
    ${unroll(element.moments.length, (m) => `storeSlope(indexOf(cell, ${m}), sums[${m}]);`)}
  }`;
}
