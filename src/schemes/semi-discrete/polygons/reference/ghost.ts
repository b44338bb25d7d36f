import { surfaceTilt } from '../../../../equations/water.js';
import { SETTINGS } from '../settings.js';
import { ramp, vectors, type Context } from './context.js';
import type { OpenBoundary } from './open-boundary.js';
import type { Points } from './points.js';

/** The gradient that a boundary point sees in a cell beyond it. WGSL: shaders/schemes/semi-discrete/polygons/ghost.wgsl.ts. */
export class Ghost {
  private readonly flows = vectors(2, 4);
  private readonly inner: Float64Array;
  private readonly outer: Float64Array;
  private readonly excess: Float64Array;
  private readonly steady: Float64Array;
  private readonly term: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly open: OpenBoundary,
  ) {
    [this.inner, this.outer, this.excess, this.steady, this.term] = vectors(5, context.pointwise.equation.size);
  }

  /**
   * The ghost keeps the normal derivative of the outgoing waves, and gives the others that of the steady flow.
   * Behind a wall, for which `wallReach` is an inradius and not zero, it keeps all that is resolved.
   */
  addGhost(
    state: Float64Array,
    points: Points,
    point: number,
    nx: number,
    ny: number,
    length: number,
    wallReach: number,
    wallSite: number,
  ): void {
    const { inner, outer, excess, steady } = this;
    const i = point * inner.length;
    const weight = points.weights[point];
    for (let k = 0; k < inner.length; k++) inner[k] = (points.x[i + k] * nx + points.y[i + k] * ny) / weight;
    if (wallReach === 0) this.riverSlope(steady, state, points, point, nx, ny);
    else this.hydrostaticSlope(steady, state, i, nx, ny);
    for (let k = 0; k < inner.length; k++) outer[k] = excess[k] = inner[k] - steady[k];
    if (wallReach === 0) this.open.outgoing(outer, state, i, excess, nx, ny, SETTINGS.leavingSpeed);
    else {
      // A mirror image would flatten the boundary layer of a no-slip wall.
      const isHeld = this.context.tables.boundary.holdsFlow(wallSite, this.context.pointwise.site.t);
      const damped = isHeld ? 0 : this.wallDamping(state, i, excess, wallReach);
      this.context.walls.oddPartAt(outer, 0, wallSite, nx, ny);
      for (let k = 0; k < inner.length; k++) outer[k] = excess[k] + damped * (outer[k] - excess[k]);
    }
    for (let k = 0; k < inner.length; k++) outer[k] += steady[k];
    for (let k = 0; k < inner.length; k++) {
      const shift = ((outer[k] - inner[k]) * length * weight) / (weight + length);
      points.x[i + k] += shift * nx;
      points.y[i + k] += shift * ny;
      points.jumps[i + k] -= length * outer[k];
    }
  }

  /** Writes the normal derivative that a river keeps through an open boundary. It is zero in any other flow. */
  private riverSlope(
    out: Float64Array,
    state: Float64Array,
    points: Points,
    point: number,
    nx: number,
    ny: number,
  ): void {
    const { tables, pointwise, layer } = this.context;
    const { source, equation } = tables.problem;
    if (!layer || !source) return void out.fill(0);
    const i = point * out.length;
    const [flow] = this.flows;
    source.evaluate(out, 0, state, i, pointwise.site);
    equation.senseFlow!(flow, state, i);
    const held = (out[1] * nx + out[2] * ny) / flow[3];
    const bedSlope = (points.bedSlopes[2 * point] * nx + points.bedSlopes[2 * point + 1] * ny) / points.weights[point];
    layer.fromBalanced(out.fill(0), 0, state, i, surfaceTilt(held, bedSlope) * bedSlope);
  }

  /** Writes the normal derivative whose pressure bears the sources at a wall. Sound has the speeds ±c there, so A⁻¹ = A/c². */
  private hydrostaticSlope(out: Float64Array, state: Float64Array, i: number, nx: number, ny: number): void {
    const { tables, pointwise } = this.context;
    const { source, equation } = tables.problem;
    if (!source) return void out.fill(0);
    source.evaluate(this.term, 0, state, i, pointwise.site);
    pointwise.quasiLinearProduct(out, state, i, this.term, 0, nx, ny);
    const squared = Math.max(equation.speed(state, i, nx, ny, pointwise.site) ** 2, 1e-30);
    for (let k = 0; k < out.length; k++) out[k] /= squared;
  }

  /** Where a normal gradient is not resolved the ghost is a mirror image, lest the wall's points part from their cells. */
  private wallDamping(state: Float64Array, i: number, slope: Float64Array, reach: number): number {
    const { senseFlow } = this.context.pointwise.equation;
    const { term: moved, flows } = this;
    if (!senseFlow) return 0;
    for (let k = 0; k < moved.length; k++) moved[k] = state[i + k] + SETTINGS.probe * reach * slope[k];
    senseFlow(flows[0], state, i);
    senseFlow(flows[1], moved, 0);
    const slip = Math.sqrt(
      ((flows[1][1] - flows[0][1]) ** 2 + (flows[1][2] - flows[0][2]) ** 2) / (flows[0][3] + 1e-30),
    );
    const change = Math.max(slip, Math.abs(moved[0] / state[i] - 1));
    return ramp(change / SETTINGS.probe, SETTINGS.wallOnset, SETTINGS.wallFull);
  }
}
