import type { Equation, Site } from '../../equations/equation.js';
import { isTiedAt } from '../../numerics/boundaries/crossing.js';
import { DRIVEN, WALL } from '../../numerics/boundaries/kind.js';
import { WallWave } from '../../numerics/boundaries/wall-wave.js';
import type { StateSlot } from '../method-of-lines/grid-scheme.js';
import type { StageTime } from '../method-of-lines/reference.js';
import type { HighOrder } from './discretisation.js';

/**
 * Corrects the incoming waves in the time derivative that a boundary point gets from its inner cells alone. The
 * correction vanishes for a solution that meets the condition, so the order holds up to the boundary. Its twin is
 * shaders/schemes/high-order/boundary.wgsl.ts.
 */
export class BoundaryConditions {
  private readonly equation: Equation;
  private readonly wall: WallWave;
  private readonly shares = new Float64Array(4);
  private readonly given: Float64Array;
  private readonly change: Float64Array;
  private readonly gap: Float64Array;
  private readonly term: Float64Array;

  /** `site` is where the caller keeps the place and time of the point at hand. */
  constructor(
    private readonly scheme: HighOrder,
    private readonly place: StateSlot,
    private readonly site: Site,
  ) {
    this.equation = scheme.problem.equation;
    this.wall = new WallWave(this.equation);
    [this.given, this.change, this.gap, this.term] = [0, 1, 2, 3].map(() => new Float64Array(this.equation.size));
  }

  /** Walls come last, so that they stay tight in the corners. */
  impose(slope: Float64Array, state: Float64Array, i: number, j: number, when: StageTime): void {
    const { place, site } = this;
    const { boundary, layout } = this.scheme;
    const at = layout.at(i, j, place.slot);
    for (let axis = 0; axis < 2; axis++) {
      if (boundary.role(axis, i, j, place, site.t) !== DRIVEN) continue;
      const outward = boundary.outward(axis, i, j, place);
      this.readGiven(state, at, boundary.site(axis, i, j, place), outward * (1 - axis), outward * axis, when);
      const isFlat = boundary.isFlatBeyond(axis, i, j, place, site.t);
      this.followGiven(slope, state, at, axis, outward, isFlat);
    }
    for (let axis = 0; axis < 2; axis++) {
      if (boundary.role(axis, i, j, place, site.t) !== WALL) continue;
      const outward = boundary.outward(axis, i, j, place);
      const [nx, ny] = [outward * (1 - axis), outward * axis];
      this.wall.oddPart(this.gap, 0, slope, at, nx, ny, isTiedAt(this.equation, state, at, nx, ny));
      this.wall.reflectBlocked(slope, state, at, this.gap, nx, ny, site);
    }
  }

  /** Makes the incoming waves relax to the given state, and change as it does unless their slope is known already. */
  private followGiven(
    slope: Float64Array,
    state: Float64Array,
    at: number,
    axis: number,
    outward: number,
    isFlat: boolean,
  ): void {
    const { equation, scheme, site, gap, given, change } = this;
    const { boundary, layout } = scheme;
    const rate = Math.max(scheme.rate(state, at, site), 1e-30);
    const fastest = rate * layout.spacing[axis];
    const relaxation = isFlat ? boundary.relaxation.flat : boundary.relaxation.sloping;
    const nx = outward * (1 - axis);
    const ny = outward * axis;
    for (let c = 0; c < equation.size; c++) gap[c] = change[c] - slope[at + c];
    if (!isFlat) this.addIncoming(slope, state, at, nx, ny, fastest, 0);
    for (let c = 0; c < equation.size; c++) gap[c] = relaxation * rate * (given[c] - state[at + c]);
    this.addIncoming(slope, state, at, nx, ny, fastest, isFlat ? 0 : boundary.standingShare);
  }

  /** Adds the incoming waves of `gap` to a time derivative: all of the fastest, and `standing` of one at rest. */
  private addIncoming(
    slope: Float64Array,
    state: Float64Array,
    at: number,
    nx: number,
    ny: number,
    fastest: number,
    standing: number,
  ): void {
    const { equation, site, shares, gap, term } = this;
    if (this.scheme.splitting === 'jacobian') {
      equation.waves!.waveSpeeds(shares, state, at, nx, ny, site);
      for (let k = 0; k < 4; k++)
        shares[k] = Math.min(Math.max(standing - ((1 - standing) * shares[k]) / fastest, 0), 1);
      equation.waves!.scaleWaves(term, 0, state, at, gap, 0, nx, ny, shares);
      for (let c = 0; c < equation.size; c++) slope[at + c] += term[c];
      return;
    }
    // Without eigenvectors, ((1 − J/speed)/2)³ picks them out.
    const speed = Math.max(equation.speed(state, at, nx, ny, site), 1e-30);
    for (let pass = 0; pass < 3; pass++) {
      equation.jacobianProduct!(term, 0, state, at, gap, 0, nx, ny, site);
      for (let c = 0; c < equation.size; c++) gap[c] = 0.5 * (gap[c] - term[c] / speed);
    }
    for (let c = 0; c < equation.size; c++) slope[at + c] += (standing + ((1 - standing) * speed) / fastest) * gap[c];
  }

  /** Sets `given` and its time derivative `change` for a stage. It counts as steady where it holds for part of the step. */
  private readGiven(
    state: Float64Array,
    at: number,
    entry: number,
    nx: number,
    ny: number,
    { stage, time, stepStart, dt }: StageTime,
  ): void {
    const { given, change, gap: shift, term } = this;
    const {
      boundary: { table },
      sampling,
    } = this.scheme;
    const readOuter = (out: Float64Array, t: number): void => {
      for (let c = 0; c < out.length; c++) out[c] = state[at + c];
      table.outerState(out, 0, entry, t, nx, ny);
    };
    readOuter(given, time);
    change.fill(0);
    if (table.isSteady) return;
    shift.fill(0);
    for (let k = 0; k < sampling.shares.length; k++) {
      const sampleTime = stepStart + sampling.shares[k] * dt;
      if (table.role(entry, sampleTime) !== DRIVEN) return void change.fill(0);
      readOuter(term, sampleTime);
      for (let c = 0; c < term.length; c++) {
        shift[c] += sampling.values[stage][k] * (term[c] - given[c]);
        change[c] += (sampling.slopes[stage][k] * (term[c] - given[c])) / dt;
      }
    }
    for (let c = 0; c < term.length; c++) given[c] += shift[c];
  }
}
