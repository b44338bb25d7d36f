import type { Equation } from '../../equations/equation.js';
import { THRESHOLDS } from './thresholds.js';

/** Whether the density around a cell, with its largest correction, varies far more than sound would make it. */
export const couldBeContact = (
  lightest: number,
  densest: number,
  largest: number,
  leastPressure: number,
  greatestPressure: number,
): boolean =>
  greatestPressure - leastPressure <
  THRESHOLDS.contactPressure * ((densest - lightest + largest) / densest) * greatestPressure;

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
    this.equation.senseFlow!(this.flow, state, i);
    this.includeGas(state[i], this.flow[0]);
  }

  /** The same, given the total pressure. */
  includeGas(density: number, pressure: number): void {
    if (density < this.lightest) this.lightest = density;
    if (density > this.densest) this.densest = density;
    if (pressure < this.leastPressure) this.leastPressure = pressure;
    if (pressure > this.greatestPressure) this.greatestPressure = pressure;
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
    return (isRough || isStray) && couldBeContact(lightest, densest, largest, leastPressure, greatestPressure);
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
