import type { Equation, Site } from '../../equations/equation.js';

/** The local Lax-Friedrichs flux between two states. Each call overwrites the results. */
export class LowFlux {
  readonly flux: Float64Array;
  /** The state between its two waves, which is admissible for a conservation law. */
  readonly middle: Float64Array;
  speed = 0;
  private readonly other: Float64Array;

  constructor(private readonly equation: Equation) {
    [this.flux, this.middle, this.other] = [0, 1, 2].map(() => new Float64Array(equation.size));
  }

  between(
    before: Float64Array,
    i: number,
    after: Float64Array,
    j: number,
    nx: number,
    ny: number,
    site: Site,
  ): Float64Array {
    const { equation, flux, middle, other } = this;
    let speed = Math.max(equation.speed(before, i, nx, ny, site), equation.speed(after, j, nx, ny, site));
    if (equation.divergence) speed += equation.divergence.jumpSpeed(before, i, after, j);
    equation.flux(flux, 0, before, i, nx, ny, site);
    equation.flux(other, 0, after, j, nx, ny, site);
    const halfTime = speed > 0 ? 0.5 / speed : 0;
    for (let k = 0; k < equation.size; k++) {
      middle[k] = 0.5 * (before[i + k] + after[j + k]) + halfTime * (flux[k] - other[k]);
      flux[k] = 0.5 * (flux[k] + other[k] - speed * (after[j + k] - before[i + k]));
    }
    this.speed = speed;
    return flux;
  }
}
