import { Admissibility } from '../../../../numerics/limiting/admissibility.js';
import { CONTACT, ContactBounds } from '../../../../numerics/limiting/contacts.js';
import type { DataRange } from '../../../../numerics/limiting/data-range.js';
import type { Balance } from './balance.js';
import type { Lattice } from './lattice.js';

/** Decides how much of each of its corrections a cell can take. */
export interface CellLimiter {
  /** Called once per stage and patch. */
  update(): void;
  /** Writes the weights of the cell that the balance is of, given its change with every correction. */
  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void;
}

/** One-pass MOOD: a cell takes all of its corrections, half, or none. See docs/methods/mood.md. */
export class Mood implements CellLimiter {
  /** The monitored quantities of the averages, four to a slot. */
  private readonly monitored: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly candidate: Float64Array;
  private readonly mixture: Float64Array;
  private readonly values = new Float64Array(4);
  private readonly expected = new Float64Array(4);
  private readonly samples = new Float64Array(9);
  private readonly scales = new Float64Array(4);
  private readonly bounds: ContactBounds;
  /** There the bounds take the place of the density's range test. */
  private isAtContact = false;

  constructor(
    private readonly lattice: Lattice,
    private readonly balance: Balance,
    private readonly range: DataRange,
  ) {
    this.monitored = new Float64Array(4 * lattice.mostSlots);
    this.admissibility = new Admissibility(lattice.equation);
    this.bounds = new ContactBounds(lattice.equation);
    this.candidate = new Float64Array(lattice.equation.size);
    this.mixture = new Float64Array(lattice.equation.size);
  }

  update(): void {
    const { lattice, values } = this;
    const { equation, task } = lattice;
    const [nx, ny] = task.patch.cells;
    for (let slot = lattice.slotOf(-3, -3); slot < lattice.slotOf(nx + 3, ny + 2); slot++) {
      equation.monitor(values, task.input, slot * equation.size);
      for (let k = 0; k < 4; k++) this.monitored[4 * slot + k] = values[k];
    }
  }

  weigh(weights: Float64Array, slot: number, highChange: Float64Array): void {
    const { candidate } = this;
    const { input } = this.lattice.task;
    for (let k = 0; k < candidate.length; k++) candidate[k] = input[slot * candidate.length + k] + highChange[k];
    const isSuspect = candidate.length === 1 && (this.isSteepAtBend(slot, 0) || this.isSteepAtBend(slot, 1));
    this.isAtContact = this.lattice.design.hasContacts && this.findContact(slot);
    const weight = !isSuspect && this.survivesNeighbours(slot) ? this.shareInRange(slot) : 0;
    for (let part = 0; part < weights.length; part++) weights[part] = weight;
    const { low, corrections } = this.balance;
    for (let side = 0; side < 4 && this.isAtContact && weight > 0; side++) {
      const share = this.bounds.contactShare(corrections[side * low.length], input[slot * low.length] + low[0]);
      weights[side] = Math.min(weight, share);
    }
  }

  private findContact(slot: number): boolean {
    const { bounds } = this;
    const { design, task } = this.lattice;
    const { pitch } = task.patch;
    const density = this.monitored[4 * slot];
    const flat = CONTACT.flatness * density;
    const isRough = !this.isSmooth(4 * slot, 4, flat) || !this.isSmooth(4 * slot, 4 * pitch, flat);
    bounds.clear();
    for (let side = 0; side < 4; side++) bounds.addCorrection(this.balance.corrections[side * design.size]);
    if (!isRough && !bounds.mayBeStray(density)) return false;
    for (let row = slot - pitch; row <= slot + pitch; row += pitch) {
      for (let other = row - 1; other <= row + 1; other++) bounds.include(task.input, other * design.size);
    }
    return bounds.isAtContact(density, isRough);
  }

  /** The largest share of the way from the first-order result to the candidate that makes no false extremum. */
  private shareInRange(slot: number): number {
    const { mixture, candidate } = this;
    const { equation, task } = this.lattice;
    for (let k = 0; k < mixture.length; k++) mixture[k] = task.input[slot * mixture.length + k] + this.balance.low[k];
    equation.monitor(this.expected, mixture, 0);
    equation.monitorScale(this.scales, task.input, slot * mixture.length);
    if (this.keepsRange(candidate, slot)) return 1;
    for (let k = 0; k < mixture.length; k++) mixture[k] = 0.5 * (mixture[k] + candidate[k]);
    return this.keepsRange(mixture, slot) ? 0.5 : 0;
  }

  private keepsRange(state: Float64Array, slot: number): boolean {
    const { monitored, values, scales, expected } = this;
    const { equation, design, task } = this.lattice;
    const { relaxation, plateau, trend, undershoot, flatness } = design.tolerances;
    const up = 4 * task.patch.pitch;
    equation.monitor(values, state, 0);
    for (let k = 0, at = 4 * slot; k < equation.monitored.length; k++, at++) {
      if (k === 0 && this.isAtContact) continue;
      let least = expected[k];
      let greatest = least;
      for (let row = at - up; row <= at + up; row += up) {
        for (let other = row - 4; other <= row + 4; other += 4) {
          if (monitored[other] < least) least = monitored[other];
          if (monitored[other] > greatest) greatest = monitored[other];
        }
      }
      const excess = Math.max(least - values[k], values[k] - greatest);
      if (excess <= 16 * Number.EPSILON * scales[k]) continue;
      const isPositive = k < equation.positiveCount;
      const level = isPositive ? greatest : Math.max(greatest, -least, this.range.level);
      const slack = Math.max(
        relaxation * (greatest - least),
        plateau * level,
        trend * Math.abs(expected[k] - monitored[at]),
      );
      if (excess <= (isPositive && values[k] < least ? Math.min(slack, undershoot * least) : slack)) continue;
      const flat = flatness * (isPositive ? least : level);
      if (!this.isSmooth(at, 4, flat) || !this.isSmooth(at, up, flat)) return false;
    }
    return true;
  }

  /** At third order, a jump across a bend of the flux can settle as a shock that breaks the entropy condition. */
  private isSteepAtBend(slot: number, axis: number): boolean {
    const { lattice, mixture, samples } = this;
    const { equation, design, task } = lattice;
    const q = task.input;
    const step = lattice.strides[axis];
    let least = Math.min(q[slot - 2 * step], q[slot + 2 * step]);
    let greatest = Math.max(q[slot - 2 * step], q[slot + 2 * step]);
    let sharpest = 0;
    for (let at = slot - step; at <= slot + step; at += step) {
      least = Math.min(least, q[at]);
      greatest = Math.max(greatest, q[at]);
      sharpest = Math.max(sharpest, Math.abs(q[at - step] + q[at + step] - 2 * q[at]));
    }
    const range = greatest - least;
    if (sharpest <= design.tolerances.steepness * range) return false;
    const site = lattice.centreOf(slot);
    const carried = (Math.abs(least) + range) * equation.speed(q, slot, 1 - axis, axis, site);
    let bends = 0;
    for (let n = 0; n < samples.length; n++) {
      mixture[0] = least + (n / 8) * range;
      equation.flux(samples, n, mixture, 0, 1 - axis, axis, site);
      if (n < 2) continue;
      const bend = samples[n - 2] + samples[n] - 2 * samples[n - 1];
      // The noise of f32, so that both back ends agree.
      if (Math.abs(bend) > 2 ** -17 * (Math.abs(samples[n - 2]) + Math.abs(samples[n]) + carried))
        bends |= bend > 0 ? 1 : 2;
    }
    return bends === 3;
  }

  private isSmooth(at: number, step: number, flat: number): boolean {
    const { monitored } = this;
    let least = Infinity;
    let greatest = -Infinity;
    for (let middle = at - step; middle <= at + step; middle += step) {
      const curvature = monitored[middle - step] + monitored[middle + step] - 2 * monitored[middle];
      least = Math.min(least, curvature);
      greatest = Math.max(greatest, curvature);
    }
    const { curvatureRatio } = this.lattice.design.tolerances;
    return (
      least >= curvatureRatio * greatest || greatest <= curvatureRatio * least || Math.max(greatest, -least) <= flat
    );
  }

  /** Whether the cell is safe, and stays so whichever of its edges the neighbours take down to first order. */
  private survivesNeighbours(slot: number): boolean {
    if (!this.survives(0, 0, slot)) return false;
    // Every mixture is a convex combination of the candidate and the four with one correction taken away four times.
    let side = 0;
    while (side < 4 && this.survives(1 << side, 4, slot)) side++;
    for (let edges = 1; edges < 16 && side < 4; edges++) if (!this.survives(edges, 1, slot)) return false;
    return true;
  }

  private survives(edges: number, times: number, slot: number): boolean {
    this.balance.addEdges(this.mixture, this.candidate, edges, -times);
    return this.admissibility.isSafe(this.mixture, 0) && !this.lattice.outruns(this.mixture, 0, slot);
  }
}
