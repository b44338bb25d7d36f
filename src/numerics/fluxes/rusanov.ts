import type { Equation, Site } from '../../equations/equation.js';

/**
 * Rusanov's flux, also called local Lax-Friedrichs: the first-order flux of every scheme. Each call overwrites the
 * results. The twins are in shaders/numerics/fluxes/rusanov.wgsl.ts.
 */
export class Rusanov {
  readonly flux: Float64Array;
  /** The state between its two waves, which is admissible for a conservation law. */
  readonly middle: Float64Array;
  speed = 0;
  private readonly leftFlux: Float64Array;
  private readonly rightFlux: Float64Array;

  constructor(private readonly equation: Equation) {
    [this.flux, this.middle, this.leftFlux, this.rightFlux] = [0, 1, 2, 3].map(() => new Float64Array(equation.size));
  }

  /** The flux along a unit normal that points from the state at `left[i]` to the one at `right[j]`. */
  between(
    left: Float64Array,
    i: number,
    right: Float64Array,
    j: number,
    nx: number,
    ny: number,
    site: Site,
    speed: number = this.speedBetween(left, i, right, j, nx, ny, site),
  ): Float64Array {
    const { equation, leftFlux, rightFlux } = this;
    equation.flux(leftFlux, 0, left, i, nx, ny, site);
    equation.flux(rightFlux, 0, right, j, nx, ny, site);
    return this.ofFluxes(left, i, right, j, leftFlux, 0, rightFlux, 0, speed);
  }

  speedBetween(
    left: Float64Array,
    i: number,
    right: Float64Array,
    j: number,
    nx: number,
    ny: number,
    site: Site,
  ): number {
    const { equation } = this;
    const speed = Math.max(equation.speed(left, i, nx, ny, site), equation.speed(right, j, nx, ny, site));
    return equation.divergence ? speed + equation.divergence.jumpSpeed(left, i, right, j) : speed;
  }

  /** For a scheme that has the physical fluxes of the two states already, at `leftFlux[p]` and `rightFlux[q]`. */
  ofFluxes(
    left: Float64Array,
    i: number,
    right: Float64Array,
    j: number,
    leftFlux: Float64Array,
    p: number,
    rightFlux: Float64Array,
    q: number,
    speed: number,
  ): Float64Array {
    const { flux, middle } = this;
    const halfTime = speed > 0 ? 0.5 / speed : 0;
    for (let k = 0; k < flux.length; k++) {
      middle[k] = 0.5 * (left[i + k] + right[j + k]) + halfTime * (leftFlux[p + k] - rightFlux[q + k]);
      flux[k] = 0.5 * (leftFlux[p + k] + rightFlux[q + k] - speed * (right[j + k] - left[i + k]));
    }
    this.speed = speed;
    return flux;
  }
}
