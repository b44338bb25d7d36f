import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { InnerSample, Sample } from '../../../src/schemes/high-order/stencils.js';
import { placeLiteral } from '../../storage/grid/uniform/strip.wgsl.js';
import { float, unroll, wgsl } from '../../template.js';
import type { Gather } from './gather.wgsl.js';
import { AXES } from './points.wgsl.js';

function addToMoments(weights: readonly number[], term: string): string {
  const lines = weights.flatMap((weight, m) =>
    Math.abs(weight) < 1e-12 ? [] : `moment${m} += ${float(weight)} * term;`,
  );
  return lines.length > 0 ? `{ let term = ${term}; ${lines.join(' ')} }` : '';
}

// The weak form of a constant flux is zero, so leaving the corner's out only spares its rounding.
function addFlux(sample: Sample, axis: number): string {
  const excess = `flux(state, ${AXES[axis]}, site) - cornerFlux${axis}`;
  return addToMoments(sample.fluxWeights[axis], `inverseSpacing.${'xy'[axis]} * (${excess})`);
}

function atSample(sample: Sample, value: string, statements: readonly string[]): string {
  return `{
    let state = ${value};
    let site = siteOf(cell, ${placeLiteral(sample)}, time);
    ${statements.join('\n')}
  }`;
}

function volumeTerms({ problem }: HighOrder, sample: InnerSample, gather: Gather): string[] {
  const terms = [addFlux(sample, 0), addFlux(sample, 1)];
  if (problem.source) terms.push(addToMoments(sample.sourceWeights, 'source(state, site)'));
  if (problem.equation.divergence) {
    const slopes = sample.slopes.map((stencil, axis) =>
      gather.sum(stencil, (state) => `solenoidalField(${state})[${axis}]`),
    );
    terms.push(addToMoments(sample.sourceWeights, `-dot(vec2f(${slopes}), inverseSpacing) * divergenceSource(state)`));
  }
  return terms;
}

/** The statements that advance the moments of `cell`: the twin of src/schemes/high-order/moment-update.ts. */
export function momentUpdate(scheme: HighOrder, gather: Gather): string {
  const count = scheme.element.moments.length;
  const index = (slot: number): string => gather.index({ di: 0, dj: 0, slot });
  const edges = scheme.edges.flatMap((samples, axis) =>
    samples.map((sample) => atSample(sample, gather.edgeValue(sample.value), [addFlux(sample, axis)])),
  );
  const inner = scheme.inner.map((sample) =>
    atSample(sample, `${gather.value()} + ${gather.sum(sample.value)}`, volumeTerms(scheme, sample, gather)),
  );
  return gather.declareFor(wgsl`
  ${scheme.layout.periodic.includes(false) ? 'if (all(cell >= vec2i(0)))' : ''} {
    ${unroll(2, (axis) => `let cornerFlux${axis} = flux(${gather.value()}, ${AXES[axis]}, siteOf(cell, vec2f(1.0), time));`)}
    ${unroll(count, (m) => `var moment${m} = State();`)}
    ${[...edges, ...inner].join('\n')}
    ${unroll(count, (m) => `storeSlope(${index(m)}, moment${m});`)}
  }`);
}
