import type { Equation, Site } from '../../../../equations/equation.js';
import { fastestSpeed } from '../../../../equations/fastest-speed.js';
import { WallWave } from '../../../../numerics/boundaries/wall-wave.js';
import { QuasiLinear } from '../../../../numerics/fluxes/quasi-linear.js';
import { Rusanov } from '../../../../numerics/fluxes/rusanov.js';
import { Admissibility } from '../../../../numerics/limiting/admissibility.js';

/** Functions of one point or one edge. Their twins are in shaders/schemes/semi-discrete/polygons/pointwise.wgsl.ts. */
export class Pointwise {
  /** Where and when the functions are evaluated. */
  readonly site: Site = { x: 0, y: 0, t: 0 };
  readonly admissibility: Admissibility;
  readonly wall: WallWave;
  private readonly diffused: Float64Array;
  private readonly lowFlux: Rusanov;
  private readonly quasiLinear: QuasiLinear;

  constructor(
    readonly equation: Equation,
    private readonly places: Float64Array,
  ) {
    this.admissibility = new Admissibility(equation);
    this.diffused = new Float64Array(equation.size);
    this.lowFlux = new Rusanov(equation);
    this.quasiLinear = new QuasiLinear(equation);
    this.wall = new WallWave(equation);
  }

  moveTo(unknown: number): void {
    this.site.x = this.places[2 * unknown];
    this.site.y = this.places[2 * unknown + 1];
  }

  fastestSpeed(state: Float64Array, i: number): number {
    return fastestSpeed(this.equation, state, i, this.site);
  }

  /** For an equation with diffusion. */
  diffusivityOf(state: Float64Array, i: number): number {
    const diffusion = this.equation.diffusion!;
    diffusion.toDiffused(this.diffused, 0, state, i);
    return diffusion.largestDiffusivity(this.diffused, 0, this.site);
  }

  quasiLinearProduct(
    out: Float64Array,
    state: Float64Array,
    i: number,
    vector: Float64Array,
    j: number,
    nx: number,
    ny: number,
  ): void {
    this.quasiLinear.quasiLinearProduct(out, state, i, vector, j, nx, ny, this.site);
  }

  normalField(state: Float64Array, i: number, nx: number, ny: number): number {
    const { divergence } = this.equation;
    return divergence ? state[i + divergence.component] * nx + state[i + divergence.component + 1] * ny : 0;
  }

  /** Writes Rusanov's flux along a unit normal and then the normal field, and returns the wave speed. */
  rusanov(out: Float64Array, o: number, left: Float64Array, right: Float64Array, nx: number, ny: number): number {
    const { equation, lowFlux } = this;
    out.set(lowFlux.between(left, 0, right, 0, nx, ny, this.site), o);
    out[o + equation.size] = 0.5 * (this.normalField(left, 0, nx, ny) + this.normalField(right, 0, nx, ny));
    return lowFlux.speed;
  }
}
