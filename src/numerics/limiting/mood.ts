import type { Equation } from '../../equations/equation.js';
import { Admissibility } from './admissibility.js';
import { curvature, type Averages } from './averages.js';
import { ContactBounds } from './contacts.js';
import { excessOf, isSmoothExtremum, slackOf } from './range-test.js';
import { SpeedCap } from './speed-cap.js';
import { capsSpeeds, hasContacts, thresholdsFor, type Thresholds } from './thresholds.js';

/** What a forward-Euler stage would add to the average of a cell. */
export interface Proposal {
  /** At first order. */
  readonly low: Float64Array;
  /** What third order adds through each side, state by state: for each axis the lower side, then the upper. */
  readonly corrections: Float64Array;
}

/** The flux of a scalar is sampled at so many states, to find its bends. */
const FLUX_SAMPLES = 9;
/** The noise of f32 in those samples, so that both back ends agree. */
const FLUX_NOISE = 2 ** -17;

/**
 * One-pass MOOD on grids and lines: a cell takes all of its third-order corrections, half, or none. See
 * docs/methods/mood.md. The twins are in shaders/numerics/limiting/mood.wgsl.ts.
 */
export class Mood {
  /** The monitored quantities of the averages, four to a cell. */
  private readonly monitored: Float64Array;
  /** By cell, for a gas. */
  readonly totalPressures: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly speedCap?: SpeedCap;
  private readonly bounds?: ContactBounds;
  private readonly sides: number;
  private readonly candidate: Float64Array;
  private readonly mixture: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly expected = new Float64Array(4);
  private readonly scales = new Float64Array(4);
  private readonly samples = new Float64Array(FLUX_SAMPLES);

  /** `data.level` is the largest magnitude in the problem's data among the monitored quantities that may change sign. */
  constructor(
    private readonly equation: Equation,
    private readonly averages: Averages,
    private readonly data: { readonly level: number },
    mostCells: number,
    private readonly thresholds: Thresholds = thresholdsFor(equation),
    private readonly isGentle: boolean = false,
  ) {
    this.monitored = new Float64Array(4 * mostCells);
    this.admissibility = new Admissibility(equation);
    if (capsSpeeds(equation)) this.speedCap = new SpeedCap(equation, averages);
    if (hasContacts(equation)) this.bounds = new ContactBounds(equation);
    this.totalPressures = new Float64Array(this.bounds ? mostCells : 0);
    this.sides = 2 * averages.strides.length;
    [this.candidate, this.mixture] = [0, 1].map(() => new Float64Array(equation.size));
  }

  /** Reads the averages from one cell up to another. Call it before `weigh`, for all within two cells of those. */
  watch(first: number, end: number): void {
    const { equation, values, monitored, totalPressures } = this;
    const { size, divergence } = equation;
    const count = equation.monitored.length;
    const { states, strides } = this.averages;
    for (let cell = first; cell < end; cell += strides[0]) {
      equation.monitor(values, states, cell * size);
      for (let k = 0; k < count; k++) monitored[4 * cell + k] = values[k];
      if (this.bounds)
        totalPressures[cell] = values[1] + (divergence ? divergence.magneticPressure(states, cell * size) : 0);
    }
  }

  /**
   * Returns the share of its corrections that a cell can take, given its change with all of them. It writes the share
   * of each side to `shares`, which is less at a contact.
   */
  weigh(shares: Float64Array, cell: number, proposal: Proposal, highChange: Float64Array): number {
    const { candidate, bounds } = this;
    const { states } = this.averages;
    const { size } = this.equation;
    for (let k = 0; k < size; k++) candidate[k] = states[cell * size + k] + highChange[k];
    const isAtContact =
      bounds !== undefined && !this.averages.isAtHeldWall?.(cell) && this.findContact(bounds, cell, proposal);
    const isSuspect = size === 1 && (this.isSteepAtBend(cell, 0) || (this.sides > 2 && this.isSteepAtBend(cell, 1)));
    const isSafe = !isSuspect && this.survivesNeighbours(cell, proposal);
    const share = isSafe ? this.shareInRange(cell, proposal, isAtContact) : 0;
    for (let side = 0; side < this.sides; side++) {
      shares[side] = share;
      if (!isAtContact || share === 0) continue;
      const firstOrderDensity = states[cell * size] + proposal.low[0];
      shares[side] = Math.min(share, bounds.contactShare(proposal.corrections[side * size], firstOrderDensity));
    }
    return share;
  }

  /** Whether the density of a gas has a kink or a jump at a cell. */
  isRough(cell: number): boolean {
    return !this.isSmoothAround(cell, 0, this.thresholds.contactFlatness * this.monitored[4 * cell]);
  }

  private findContact(bounds: ContactBounds, cell: number, { corrections }: Proposal): boolean {
    const { around } = this.averages;
    const { size } = this.equation;
    const density = this.monitored[4 * cell];
    const isRough = this.isRough(cell);
    bounds.clear();
    for (let side = 0; side < this.sides; side++) bounds.addCorrection(corrections[side * size]);
    if (!isRough && !bounds.mayBeStray(density)) return false;
    for (let n = 0; n < around.length; n++)
      bounds.includeGas(this.monitored[4 * (cell + around[n])], this.totalPressures[cell + around[n]]);
    return bounds.isAtContact(density, isRough);
  }

  /** Whether the cell is safe, and stays so whichever of its sides the neighbours take down to first order. */
  private survivesNeighbours(cell: number, { corrections }: Proposal): boolean {
    const { sides } = this;
    if (!this.survives(cell, corrections, 0, 0)) return false;
    // Every mixture is a convex combination of the candidate and those with one correction taken away `sides` times.
    let side = 0;
    while (side < sides && this.survives(cell, corrections, 1 << side, sides)) side++;
    for (let dropped = 1; dropped < 1 << sides && side < sides; dropped++) {
      if (!this.survives(cell, corrections, dropped, 1)) return false;
    }
    return true;
  }

  /** `dropped` has a bit for each side whose correction is taken away, so many times. */
  private survives(cell: number, corrections: Float64Array, dropped: number, times: number): boolean {
    const { mixture, candidate, sides } = this;
    const size = mixture.length;
    for (let k = 0; k < size; k++) {
      let sum = 0;
      for (let side = 0; side < sides; side++) if (dropped & (1 << side)) sum += corrections[side * size + k];
      mixture[k] = candidate[k] - times * sum;
    }
    return this.admissibility.isSafe(mixture, 0) && !this.speedCap?.outruns(mixture, 0, cell);
  }

  /** The largest share of the way from the first-order result to the candidate that makes no false extremum. */
  private shareInRange(cell: number, { low }: Proposal, skipsDensity: boolean): number {
    const { equation, mixture, candidate } = this;
    const { states } = this.averages;
    for (let k = 0; k < mixture.length; k++) mixture[k] = states[cell * mixture.length + k] + low[k];
    equation.monitor(this.expected, mixture, 0);
    equation.monitorScale(this.scales, states, cell * mixture.length);
    if (this.keepsRange(candidate, cell, skipsDensity)) return 1;
    const leeway = this.isGentle ? this.thresholds.leeway : 0;
    if (this.isGentle && this.keepsRange(candidate, cell, skipsDensity, leeway)) return this.thresholds.gentleShare;
    for (let k = 0; k < mixture.length; k++) mixture[k] = 0.5 * (mixture[k] + candidate[k]);
    return this.keepsRange(mixture, cell, skipsDensity, leeway) ? 0.5 : 0;
  }

  private keepsRange(state: Float64Array, cell: number, skipsDensity: boolean, leeway = 0): boolean {
    const { equation, thresholds, monitored, values, scales, expected } = this;
    const { around } = this.averages;
    equation.monitor(values, state, 0);
    for (let k = skipsDensity ? 1 : 0; k < equation.monitored.length; k++) {
      let least = expected[k];
      let greatest = least;
      for (let n = 0; n < around.length; n++) {
        const value = monitored[4 * (cell + around[n]) + k];
        if (value < least) least = value;
        if (value > greatest) greatest = value;
      }
      const excess = excessOf(values[k], least, greatest);
      if (excess <= Math.max(16 * Number.EPSILON * scales[k], leeway * least)) continue;
      const isPositive = k < equation.positiveCount;
      const level = isPositive ? greatest : Math.max(greatest, -least, this.data.level);
      const trend = thresholds.trend * Math.abs(expected[k] - monitored[4 * cell + k]);
      const slack = Math.max(slackOf(thresholds, least, greatest, level), trend);
      if (excess <= (isPositive && values[k] < least ? Math.min(slack, thresholds.undershoot * least) : slack))
        continue;
      if (!this.isSmoothAround(cell, k, thresholds.flatness * (isPositive ? least : level))) return false;
    }
    return true;
  }

  private isSmoothAround(cell: number, k: number, flat: number): boolean {
    const { averages, monitored } = this;
    for (let axis = 0; axis < averages.strides.length; axis++) {
      const step = averages.strides[axis];
      const before = curvature(averages, axis, monitored, cell - step, 4, k);
      const here = curvature(averages, axis, monitored, cell, 4, k);
      const after = curvature(averages, axis, monitored, cell + step, 4, k);
      const least = Math.min(before, here, after);
      if (!isSmoothExtremum(least, Math.max(before, here, after), this.thresholds.curvatureRatio, flat)) return false;
    }
    return true;
  }

  /** At third order, a jump across a bend of the flux can settle as a shock that breaks the entropy condition. */
  private isSteepAtBend(cell: number, axis: number): boolean {
    const { equation, averages, mixture, samples } = this;
    const q = averages.states;
    const step = averages.strides[axis];
    let least = Math.min(q[cell - 2 * step], q[cell + 2 * step]);
    let greatest = Math.max(q[cell - 2 * step], q[cell + 2 * step]);
    let sharpest = 0;
    for (let other = cell - step; other <= cell + step; other += step) {
      least = Math.min(least, q[other]);
      greatest = Math.max(greatest, q[other]);
      sharpest = Math.max(sharpest, Math.abs(curvature(averages, axis, q, other, 1, 0)));
    }
    const range = greatest - least;
    if (sharpest <= this.thresholds.steepness * range) return false;
    const site = averages.centreOf(cell);
    const carried = (Math.abs(least) + range) * equation.speed(q, cell, 1 - axis, axis, site);
    let bendsUp = false;
    let bendsDown = false;
    for (let n = 0; n < FLUX_SAMPLES; n++) {
      mixture[0] = least + (n / (FLUX_SAMPLES - 1)) * range;
      equation.flux(samples, n, mixture, 0, 1 - axis, axis, site);
      if (n < 2) continue;
      const bend = samples[n - 2] + samples[n] - 2 * samples[n - 1];
      const noise = FLUX_NOISE * (Math.abs(samples[n - 2]) + Math.abs(samples[n]) + carried);
      bendsUp ||= bend > noise;
      bendsDown ||= bend < -noise;
    }
    return bendsUp && bendsDown;
  }
}
