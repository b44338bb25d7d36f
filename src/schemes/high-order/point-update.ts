import type { Equation, Site } from '../../equations/equation.js';
import { QuasiLinear } from '../../numerics/fluxes/quasi-linear.js';
import { JacobianSplitting } from '../../numerics/fluxes/splittings.js';
import type { StageTime } from '../method-of-lines/reference.js';
import { BoundaryConditions } from './boundary-conditions.js';
import type { HighOrder } from './discretisation.js';
import type { PointRule } from './stencils.js';
import { WeightedSum } from './weighted-sum.js';

/** The time derivative (30) of one kind of point value, in f64. Its twin is shaders/schemes/high-order/points.wgsl.ts. */
export class PointUpdate {
  private readonly equation: Equation;
  private readonly sums: readonly { behind: WeightedSum; ahead?: WeightedSum }[];
  private readonly site: Site = { x: 0, y: 0, t: 0 };
  private readonly conditions: BoundaryConditions;
  private readonly jacobian: JacobianSplitting;
  private readonly quasiLinear: QuasiLinear;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;
  private readonly mean: Float64Array;
  private readonly jump: Float64Array;
  private readonly term: Float64Array;

  constructor(
    private readonly scheme: HighOrder,
    private readonly point: PointRule,
  ) {
    const { layout, problem } = scheme;
    this.equation = problem.equation;
    this.sums = point.slopes.map(({ behind, ahead }, axis) => ({
      behind: new WeightedSum(layout, behind, 1 / layout.spacing[axis]),
      ahead: ahead && new WeightedSum(layout, ahead, 1 / layout.spacing[axis]),
    }));
    this.jacobian = new JacobianSplitting(this.equation);
    this.quasiLinear = new QuasiLinear(this.equation);
    this.conditions = new BoundaryConditions(scheme, point, this.site);
    const states = Array.from({ length: 5 }, () => new Float64Array(layout.size));
    [this.behind, this.ahead, this.mean, this.jump, this.term] = states;
  }

  slopes(out: Float64Array, state: Float64Array, when: StageTime): void {
    const { layout } = this.scheme;
    this.site.t = when.time;
    for (let j = layout.first(1, this.point); j < layout.ny; j++) {
      for (let i = layout.first(0, this.point); i < layout.nx; i++) {
        this.slope(out, state, i, j);
        if (this.isOnBoundary(i, j)) this.conditions.impose(out, state, i, j, when);
      }
    }
  }

  private slope(out: Float64Array, state: Float64Array, i: number, j: number): void {
    const { equation, point, site, behind, ahead, mean, jump, term } = this;
    const { layout, problem } = this.scheme;
    const at = layout.at(i, j, point.slot);
    layout.locate(site, i, j, point);
    for (let c = 0; c < equation.size; c++) out[at + c] = 0;
    for (let axis = 0; axis < 2; axis++) {
      const isAcross = this.sums[axis].ahead !== undefined;
      if (isAcross) {
        this.oneSidedSlopes(state, i, j, axis);
        for (let c = 0; c < equation.size; c++) {
          mean[c] = 0.5 * (behind[c] + ahead[c]);
          jump[c] = 0.5 * (behind[c] - ahead[c]);
        }
        this.dissipation(state, at, axis);
        this.add(out, at, -1);
      } else this.sums[axis].behind.apply(mean, state, layout.at(i, j));
      this.quasiLinear.quasiLinearProduct(term, state, at, mean, 0, 1 - axis, axis, site);
      this.add(out, at, -1);
    }
    if (equation.fluxDivergence) {
      equation.fluxDivergence(term, 0, state, at, site);
      this.add(out, at, -1);
    }
    if (problem.source) {
      problem.source.evaluate(term, 0, state, at, site);
      this.add(out, at, 1);
    }
  }

  private isOnBoundary(i: number, j: number): boolean {
    const { boundary } = this.scheme;
    return boundary.outward(0, i, j, this.point) !== 0 || boundary.outward(1, i, j, this.point) !== 0;
  }

  private add(out: Float64Array, at: number, factor: number): void {
    for (let c = 0; c < this.term.length; c++) out[at + c] += factor * this.term[c];
  }

  /** Sets `behind` and `ahead`. At a boundary the inner slope serves twice, unless the solution is flat beyond it. */
  private oneSidedSlopes(state: Float64Array, i: number, j: number, axis: number): void {
    const { point, site } = this;
    const { layout, boundary } = this.scheme;
    const outward = boundary.outward(axis, i, j, point);
    if (outward >= 0) this.sums[axis].behind.apply(this.behind, state, layout.at(i, j));
    if (outward <= 0) this.sums[axis].ahead!.apply(this.ahead, state, layout.at(i, j));
    if (outward === 0) return;
    const outer = outward > 0 ? this.ahead : this.behind;
    if (boundary.isFlatBeyond(axis, i, j, point, site.t)) outer.fill(0);
    else outer.set(outward > 0 ? this.behind : this.ahead);
  }

  /** Sets `term` to |J|·jump, which makes J·mean upwind: J⁺·behind + J⁻·ahead. */
  private dissipation(state: Float64Array, at: number, axis: number): void {
    const { equation, site, jump, term } = this;
    if (this.scheme.splitting !== 'llf')
      return this.jacobian.absoluteProduct(term, state, at, jump, 1 - axis, axis, site);
    const speed = equation.speed(state, at, 1 - axis, axis, site);
    for (let c = 0; c < equation.size; c++) term[c] = speed * jump[c];
  }
}
