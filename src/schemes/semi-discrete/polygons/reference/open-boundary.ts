import { DRIVEN } from '../../../../numerics/boundaries/kind.js';
import { SETTINGS } from '../settings.js';
import { vectors, type Context } from './context.js';

/** Sorts waves into those that leave and those that enter. WGSL: shaders/schemes/semi-discrete/polygons/open-boundary.wgsl.ts. */
export class OpenBoundary {
  private readonly lanes = new Float64Array(4);
  private readonly data: Float64Array;
  private readonly inner: Float64Array;
  private readonly gap: Float64Array;
  private readonly incoming: Float64Array;
  private readonly term: Float64Array;

  constructor(private readonly context: Context) {
    [this.data, this.inner, this.gap, this.incoming, this.term] = vectors(5, context.pointwise.equation.size);
  }

  /** Gives a state the incoming waves of a site's outer state, if it is driven. `ratio` is the step over the inradius. */
  impose(state: Float64Array, i: number, site: number, nx: number, ny: number, ratio = Infinity): void {
    const { tables, pointwise } = this.context;
    const { data, gap, incoming, term } = this;
    if (tables.boundary.role(site, pointwise.site.t) !== DRIVEN) return;
    for (let k = 0; k < data.length; k++) data[k] = state[i + k];
    tables.boundary.outerState(data, 0, site, pointwise.site.t, nx, ny);
    if (this.supersonicSign(data, 0, nx, ny) < 0) return state.set(data, i);
    for (let k = 0; k < data.length; k++) this.inner[k] = state[i + k];
    // The waves are those of the mean state, since the two may be far apart.
    for (let k = 0; k < data.length; k++) {
      gap[k] = state[i + k] - data[k];
      state[i + k] = data[k] + 0.5 * gap[k];
    }
    if (!pointwise.admissibility.isAdmissible(state, i)) state.set(data, i);
    const { waves } = pointwise.equation;
    incoming.set(gap);
    for (let round = 0; round < (waves ? 1 : SETTINGS.sievePower); round++) {
      this.outgoing(term, state, i, incoming, nx, ny, SETTINGS.standingSpeed);
      for (let k = 0; k < data.length; k++) incoming[k] -= term[k];
    }
    const share = waves
      ? 1
      : Math.min(SETTINGS.sieveRate * ratio * Math.max(pointwise.fastestSpeed(state, i), 1e-30), 1);
    for (let k = 0; k < data.length; k++) state[i + k] = data[k] + (gap[k] - share * incoming[k]);
    pointwise.admissibility.limitTowards(state, i, data, 0, SETTINGS.boundaryShare);
    pointwise.equation.tracers?.keepBetween(state, i, this.inner, 0, data, 0);
  }

  /** Writes the part of a vector that a state's waves carry out. Those below `slowShare` of the fastest count in part. */
  outgoing(
    out: Float64Array,
    state: Float64Array,
    i: number,
    vector: Float64Array,
    nx: number,
    ny: number,
    slowShare: number,
  ): void {
    const { pointwise } = this.context;
    const { equation, site } = pointwise;
    const { lanes } = this;
    if (equation.waves) {
      const slow = Math.max(slowShare * pointwise.fastestSpeed(state, i), 1e-30);
      equation.waves.waveSpeeds(lanes, state, i, nx, ny, site);
      for (let k = 0; k < 4; k++) lanes[k] = Math.min(Math.max(lanes[k] / slow, 0), 1);
      return equation.waves.scaleWaves(out, 0, state, i, vector, 0, nx, ny, lanes);
    }
    const speed = Math.max(equation.speed(state, i, nx, ny, site), 1e-30);
    const sign = this.supersonicSign(state, i, nx, ny);
    pointwise.quasiLinearProduct(out, state, i, vector, 0, nx, ny);
    for (let k = 0; k < equation.size; k++)
      out[k] = 0.5 * (vector[k] + (sign === 0 ? out[k] / speed : sign * vector[k]));
  }

  /** 1 if a flow carries all its waves along a normal, −1 if against it, and else 0. */
  private supersonicSign(state: Float64Array, i: number, nx: number, ny: number): number {
    const { equation, site } = this.context.pointwise;
    const { lanes } = this;
    if (!equation.senseFlow) return 0;
    equation.senseFlow(lanes, state, i);
    const flow = lanes[1] * nx + lanes[2] * ny;
    return 2 * Math.abs(flow) > equation.speed(state, i, nx, ny, site) ? Math.sign(flow) : 0;
  }
}
