import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { powerLawExponent } from '../../../numerics/limiting/power-law.js';
import type { Lattice } from '../../../storage/line/lattice.js';

/** A sample keeps this share of the density and pressure of its cell's average. */
const FLOOR = 1e-3;

/** The continuous function through a lattice's points and averages: parabolas, or the power laws (5.4) and (5.5). */
export class Reconstruction {
  private readonly exponents: Float64Array;
  private readonly admissibility: Admissibility;

  constructor(
    private readonly lattice: Lattice,
    private readonly limiter: string,
  ) {
    this.exponents = lattice.allocate();
    this.admissibility = new Admissibility(lattice.equation);
  }

  /** Marks the cells in which a power law replaces a parabola. */
  prepare(marks: Uint8Array): void {
    const { exponents } = this;
    const { values, size, count } = this.lattice;
    if (this.limiter === 'none') return;
    for (let cell = 1; cell < count; cell += 2) {
      marks[cell] = 0;
      for (let at = cell * size; at < (cell + 1) * size; at++) {
        exponents[at] = powerLawExponent(values[at - size], values[at], values[at + size]);
        const isAboveNoise = Math.abs(values[at + size] - values[at - size]) > 1e-9 * (1 + Math.abs(values[at]));
        if (exponents[at] !== 0 && isAboveNoise) marks[cell] = 1;
      }
    }
  }

  /** Writes the conserved state at a signed distance from a point. */
  sample(out: Float64Array, point: number, distance: number): void {
    const { values, width, size, count } = this.lattice;
    let cell = point + 1;
    while (distance < 0 && cell > 1) distance += width[(cell -= 2)];
    for (; distance > width[cell] && cell < count - 2; cell += 2) distance -= width[cell];
    const s = Math.min(Math.max(distance / width[cell], 0), 1);
    for (let k = 0, at = cell * size; k < size; k++, at++) {
      const left = values[at - size];
      const rise = values[at + size] - left;
      const exponent = this.exponents[at];
      if (exponent === 0) out[k] = left + s * (rise + (1 - s) * (6 * (values[at] - left) - 3 * rise));
      else if (exponent > 1 || this.limiter === 'power-law') out[k] = left + rise * s ** exponent;
      else out[k] = left + rise * (1 - (1 - s) ** (1 / exponent));
    }
    this.admissibility.limitTowards(out, 0, values, cell * size, FLOOR);
  }
}
