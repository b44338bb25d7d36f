import type { Equation, Site } from '../../equations/equation.js';
import { QuasiLinear } from '../fluxes/quasi-linear.js';
import { imageInWall } from './crossing.js';

/**
 * A wall stops the flow into it and sends back a sound wave. What it stops is `blocked`: the odd part of a change, or a
 * state less its wall state. The twins are in shaders/numerics/boundaries/wall-wave.wgsl.ts.
 */
export class WallWave {
  private readonly quasiLinear: QuasiLinear;
  private readonly term: Float64Array;

  constructor(private readonly equation: Equation) {
    this.quasiLinear = new QuasiLinear(equation);
    this.term = new Float64Array(equation.size);
  }

  /** Writes the part of a vector that changes sign in a wall. WGSL: `oddPart`, `blockedPart`. It may overwrite the vector. */
  oddPart(out: Float64Array, o: number, vector: Float64Array, j: number, nx: number, ny: number, isTied = false): void {
    const { equation, term } = this;
    imageInWall(equation, term, 0, vector, j, nx, ny, isTied);
    for (let k = 0; k < equation.size; k++) out[o + k] = 0.5 * (vector[j + k] - term[k]);
  }

  /** The compression that comes with the wave, until the next call. It changes sign if the normal points inwards. */
  wallWave(state: Float64Array, i: number, blocked: Float64Array, nx: number, ny: number, site: Site): Float64Array {
    const { equation, term } = this;
    this.quasiLinear.quasiLinearProduct(term, state, i, blocked, 0, nx, ny, site);
    const speed = Math.max(equation.speed(state, i, nx, ny, site), 1e-30);
    for (let k = 0; k < equation.size; k++) term[k] /= speed;
    return term;
  }

  /** Replaces what is blocked by its wave, in the change of the point at `i` in both arrays. The normal points outwards. */
  reflectBlocked(
    change: Float64Array,
    state: Float64Array,
    i: number,
    blocked: Float64Array,
    nx: number,
    ny: number,
    site: Site,
  ): void {
    const wave = this.wallWave(state, i, blocked, nx, ny, site);
    for (let k = 0; k < wave.length; k++) change[i + k] += wave[k] - blocked[k];
  }
}
