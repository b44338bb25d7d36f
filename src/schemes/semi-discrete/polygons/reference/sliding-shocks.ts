import { ON_AXIS } from '../../../../equations/axisymmetry.js';
import { SETTINGS } from '../settings.js';
import type { Side } from './boundary.js';
import { vectors } from './context.js';
import type { Pointwise } from './pointwise.js';

/**
 * The waves that enter through a free boundary keep whatever state a shock along it leaves behind. So in such a
 * shock the boundary's points are the cells of Rusanov's scheme on that line, which gets the jump right.
 * WGSL: shaders/schemes/semi-discrete/polygons/sliding-shocks.wgsl.ts.
 */
export class SlidingShocks {
  private readonly flows = vectors(3, 4);
  private readonly result: Float64Array;
  private readonly left: Float64Array;
  private readonly right: Float64Array;
  private readonly term: Float64Array;
  private readonly crossing: Float64Array;

  /** `ringPlaces` are those of the unknowns, if the flow is axisymmetric. */
  constructor(
    private readonly pointwise: Pointwise,
    private readonly ringPlaces?: Float64Array,
  ) {
    [this.result, this.left, this.right, this.term] = vectors(4, pointwise.equation.size);
    this.crossing = new Float64Array(pointwise.equation.size + 1);
  }

  /** The residual of a point, or nothing if it is in no such shock. */
  slidingResidual(state: Float64Array, point: number, before: Side, after: Side): Float64Array | undefined {
    if (!this.isSliding(state, before) && !this.isSliding(state, after)) return undefined;
    const isMiddle = before === after;
    const width = (before.length + after.length) / 4;
    this.result.fill(0);
    this.addExchange(state, point, isMiddle ? before.start : before.middle, before.y, -before.x, width);
    this.addExchange(state, point, isMiddle ? after.end : after.middle, -after.y, after.x, width);
    return this.result;
  }

  private isSliding(state: Float64Array, { start, middle, end, x, y, length }: Side): boolean {
    const { size, senseFlow } = this.pointwise.equation;
    const { flows } = this;
    senseFlow!(flows[0], state, start * size);
    senseFlow!(flows[1], state, middle * size);
    senseFlow!(flows[2], state, end * size);
    const du = flows[0][1] - flows[2][1];
    const dv = flows[0][2] - flows[2][2];
    // Gas that slows down as its ring widens is not compressed.
    const widening = this.ringPlaces
      ? Math.max(flows[1][2], 0) / Math.max(this.ringPlaces[2 * middle + 1], ON_AXIS)
      : 0;
    const compression = x * dv - y * du - x * x * length * widening;
    return (
      compression > SETTINGS.slidingOnset * Math.sqrt(flows[1][3]) &&
      Math.abs(x * du + y * dv) < SETTINGS.slidingShear * compression
    );
  }

  /** Adds the flux towards a neighbour, less the point's own, so that a bend in the boundary leaves uniform flow alone. */
  private addExchange(state: Float64Array, point: number, other: number, nx: number, ny: number, width: number): void {
    const { pointwise, result, left, right, term, crossing } = this;
    const { size, divergence } = pointwise.equation;
    left.set(state.subarray(point * size, (point + 1) * size));
    right.set(state.subarray(other * size, (other + 1) * size));
    pointwise.rusanov(crossing, 0, left, right, nx, ny);
    pointwise.equation.flux(term, 0, left, 0, nx, ny, pointwise.site);
    for (let k = 0; k < size; k++) result[k] += (crossing[k] - term[k]) / width;
    if (!divergence) return;
    divergence.divergenceSource(term, 0, left, 0);
    const fieldJump = crossing[size] - pointwise.normalField(left, 0, nx, ny);
    for (let k = 0; k < size; k++) result[k] += (fieldJump * term[k]) / width;
  }
}
