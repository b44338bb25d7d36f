import type { Equation } from '../../equations/equation.js';
import { THRESHOLDS } from './thresholds.js';

/**
 * Nothing steepens a contact, so the ripples of a third-order scheme stay beside it for good, and each stage's slack
 * adds to them. There MOOD therefore bounds the density strictly, as flux-corrected transport does (Zalesak 1979).
 * Call `clear`, then `include` for each average around a cell and `addCorrection` for what third order adds to its
 * density through each edge. The twins are in shaders/numerics/limiting/contacts.wgsl.ts.
 */
export class ContactBounds {
  private lightest = 0;
  private densest = 0;
  private leastPressure = 0;
  private greatestPressure = 0;
  private gain = 0;
  private loss = 0;
  private largest = 0;
  private readonly flow = new Float64Array(4);

  constructor(private readonly equation: Equation) {}

  clear(): void {
    this.lightest = this.leastPressure = Infinity;
    this.densest = this.greatestPressure = this.gain = this.loss = this.largest = 0;
  }

  include(state: Float64Array, i: number): void {
    const { flow } = this;
    this.equation.senseFlow!(flow, state, i);
    this.lightest = Math.min(this.lightest, state[i]);
    this.densest = Math.max(this.densest, state[i]);
    this.leastPressure = Math.min(this.leastPressure, flow[0]);
    this.greatestPressure = Math.max(this.greatestPressure, flow[0]);
  }

  addCorrection(correction: number): void {
    if (correction > 0) this.gain += correction;
    else this.loss -= correction;
    this.largest = Math.max(this.largest, Math.abs(correction));
  }

  get densityRange(): number {
    return this.densest - this.lightest;
  }

  /** Whether the corrections matter beside a density. If not, only a rough cell can be at a contact. */
  mayBeStray(density: number): boolean {
    return this.largest > THRESHOLDS.strayOfDensity * density;
  }

  /**
   * Whether the density varies far more than sound would make it, and either is rough or has stray corrections. Those
   * come from point values that have lost touch with the averages, and cancel only while no neighbour is limited.
   */
  isAtContact(density: number, isRough: boolean): boolean {
    const { lightest, densest, leastPressure, greatestPressure, largest } = this;
    const isStray = this.mayBeStray(density) && largest > THRESHOLDS.strayOfRange * (densest - lightest);
    const variation = (densest - lightest + largest) / densest;
    return (
      (isRough || isStray) &&
      greatestPressure - leastPressure < THRESHOLDS.contactPressure * variation * greatestPressure
    );
  }

  /** The share of a correction that keeps the density in range, whatever becomes of the others. */
  contactShare(correction: number, firstOrderDensity: number): number {
    const { lightest, densest } = this;
    const size = Math.abs(correction);
    const room =
      correction > 0 ? (densest - firstOrderDensity) / this.gain : (firstOrderDensity - lightest) / this.loss;
    const negligible = THRESHOLDS.negligibleCorrection * Math.min(densest - lightest, lightest);
    return size > negligible ? Math.min(Math.max(room, negligible / size), 1) : 1;
  }
}
