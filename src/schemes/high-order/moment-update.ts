import type { Site } from '../../equations/equation.js';
import type { StageTime } from '../method-of-lines/reference.js';
import type { HighOrder } from './discretisation.js';
import type { InnerSample, Sample } from './stencils.js';
import { WeightedSum } from './weighted-sum.js';

/** The time derivatives (36) of the moments, in f64. Its twin is shaders/schemes/high-order/moments.wgsl.ts. */
export class MomentUpdate {
  private readonly edges: readonly { sample: Sample; axis: number; value: WeightedSum }[];
  private readonly inner: readonly { sample: InnerSample; value: WeightedSum; slopes: WeightedSum[] }[];
  private readonly site: Site = { x: 0, y: 0, t: 0 };
  private readonly value: Float64Array;
  private readonly term: Float64Array;
  private readonly sums: Float64Array;

  constructor(private readonly scheme: HighOrder) {
    const { layout, element } = scheme;
    this.edges = scheme.edges.flatMap((samples, axis) =>
      samples.map((sample) => ({ sample, axis, value: new WeightedSum(layout, sample.value) })),
    );
    this.inner = scheme.inner.map((sample) => ({
      sample,
      value: new WeightedSum(layout, sample.value),
      slopes: sample.slopes.map((stencil, axis) => new WeightedSum(layout, stencil, 1 / layout.spacing[axis])),
    }));
    this.value = new Float64Array(layout.size);
    this.term = new Float64Array(layout.size);
    this.sums = new Float64Array(element.moments.length * layout.size);
  }

  slopes(out: Float64Array, state: Float64Array, { time }: StageTime): void {
    const { layout, element } = this.scheme;
    this.site.t = time;
    for (let j = 0; j < layout.ny; j++) {
      for (let i = 0; i < layout.nx; i++) {
        this.integrate(state, i, j);
        for (let m = 0; m < element.moments.length; m++) {
          const at = layout.at(i, j, m);
          for (let c = 0; c < layout.size; c++) out[at + c] = this.sums[m * layout.size + c];
        }
      }
    }
  }

  private integrate(state: Float64Array, i: number, j: number): void {
    const { site, term } = this;
    const { layout, element, problem } = this.scheme;
    const { divergence } = problem.equation;
    const cell = layout.at(i, j);
    this.sums.fill(0);
    for (const { sample, axis, value } of this.edges) {
      layout.locate(site, i, j, sample);
      value.apply(this.value, state, cell);
      this.addFlux(sample, axis);
    }
    for (const { sample, value, slopes } of this.inner) {
      layout.locate(site, i, j, sample);
      value.apply(this.value, state, cell);
      if (element.moments.length > 1) for (let axis = 0; axis < 2; axis++) this.addFlux(sample, axis);
      if (problem.source) {
        problem.source.evaluate(term, 0, this.value, 0, site);
        this.add(sample.sourceWeights, 1);
      }
      if (divergence) {
        const field = cell + divergence.component;
        divergence.divergenceSource(term, 0, this.value, 0);
        this.add(sample.sourceWeights, -(slopes[0].component(state, field) + slopes[1].component(state, field + 1)));
      }
    }
  }

  private addFlux(sample: Sample, axis: number): void {
    const { problem, layout } = this.scheme;
    problem.equation.flux(this.term, 0, this.value, 0, 1 - axis, axis, this.site);
    this.add(sample.fluxWeights[axis], 1 / layout.spacing[axis]);
  }

  private add(weights: readonly number[], factor: number): void {
    const { sums, term } = this;
    const size = term.length;
    for (let m = 0; m < weights.length; m++) {
      const weight = factor * weights[m];
      for (let c = 0; c < size; c++) sums[m * size + c] += weight * term[c];
    }
  }
}
