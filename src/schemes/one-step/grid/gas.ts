import type { Equation } from '../../../equations/equation.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import { REACH, type Lattice, type PointEvolution } from './lattice.js';
import { SoundOperator } from './sound.js';

/** The share of the average's density and pressure that a cell's centre value keeps at least. */
export const CENTRE_FLOOR = 1e-3;

const [DENSITY, U, V, PRESSURE] = [0, 1, 2, 3];

export interface GasSettings {
  readonly gamma: number;
  /** Whether the acoustic increments are taken at the foot (Duraisamy) or at the point itself (Barsukow). */
  readonly isTransported: boolean;
  readonly isCorrected: boolean;
  readonly aspect: number;
  /** The Mach numbers between which small disturbances of a uniform flow grow noticeably. */
  readonly unstableMach: readonly [number, number];
}

/** Euler points, by advection and frozen acoustics. The twin is shaders/schemes/one-step/grid/gas.wgsl.ts. */
export class GasEvolution implements PointEvolution {
  wasUnstable = false;
  private readonly primitives: Float64Array;
  /** The acoustic changes of u, v and p after half the step, and after all of it. */
  private readonly increments: readonly Float64Array[];
  private readonly sound: SoundOperator;
  private readonly admissibility: Admissibility;
  private readonly correction = new Float64Array(4);

  constructor(
    private readonly lattice: Lattice,
    private readonly equation: Equation,
    private readonly settings: GasSettings,
  ) {
    this.primitives = lattice.createField();
    this.increments = [lattice.createField(), lattice.createField()];
    this.sound = new SoundOperator(lattice, [PRESSURE, U, V], true, settings.aspect);
    this.admissibility = new Admissibility(equation);
  }

  prepare(): void {
    const { lattice, primitives } = this;
    const [nx, ny] = lattice.cells;
    for (let b = -2 * REACH; b <= 2 * (ny + REACH); b++) {
      for (let a = -2 * REACH; a <= 2 * (nx + REACH); a++) {
        const at = lattice.at(a, b);
        if (a & b & 1) this.admissibility.limitTowards(lattice.values, at, lattice.averages, at, CENTRE_FLOOR);
        this.equation.toPrimitive(primitives, at, lattice.values, at);
      }
    }
    for (let b = -2; b <= 2 * ny + 2; b++) for (let a = -2; a <= 2 * nx + 2; a++) this.storeIncrements(a, b);
  }

  evolve(half: Float64Array, full: Float64Array, a: number, b: number): void {
    if (this.settings.isCorrected) this.findCorrection(this.lattice.at(a, b));
    this.valueAfter(half, this.increments[0], a, b, 0.5 * this.lattice.dt);
    this.valueAfter(full, this.increments[1], a, b, this.lattice.dt);
  }

  private storeIncrements(a: number, b: number): void {
    const { primitives } = this;
    const at = this.lattice.at(a, b);
    const c = Math.sqrt((this.settings.gamma * primitives[at + PRESSURE]) / primitives[at]);
    const mach = Math.sqrt(primitives[at + U] ** 2 + primitives[at + V] ** 2) / c;
    if (mach > this.settings.unstableMach[0] && mach < this.settings.unstableMach[1]) this.wasUnstable = true;
    const change = this.sound.soundChange(primitives, a, b, c, primitives[at] * c);
    for (let level = 0; level < 2; level++) {
      const field = this.increments[level];
      field[at + PRESSURE] = change[3 * level];
      field[at + U] = change[3 * level + 1];
      field[at + V] = change[3 * level + 2];
    }
  }

  /** Duraisamy, (13) with (22) and (27), or with (14). */
  private valueAfter(out: Float64Array, increments: Float64Array, a: number, b: number, span: number): void {
    const { lattice, primitives } = this;
    const { gamma, isTransported } = this.settings;
    const at = lattice.at(a, b);
    lattice.locate(a, b, -span * primitives[at + U], -span * primitives[at + V]);
    lattice.locate(a, b, -span * lattice.interpolate(primitives, U), -span * lattice.interpolate(primitives, V));
    for (let k = 0; k < 4; k++) out[at + k] = lattice.interpolate(primitives, k);
    const frozen = isTransported ? out : primitives;
    const compressibility = frozen[at + DENSITY] / (gamma * frozen[at + PRESSURE]);
    for (let k = U; k <= PRESSURE; k++) {
      const change = isTransported ? lattice.interpolate(increments, k) : increments[at + k];
      out[at + k] += change;
      if (k === PRESSURE) out[at + DENSITY] += change * compressibility;
    }
    for (let k = 0; k < 4; k++) out[at + k] += 0.5 * span * span * this.correction[k];
    this.equation.toConserved(out, at, out, at);
  }

  /** The terms of ∂²W/∂t² that freezing the coefficients leaves out. Without them nonlinear flow is second order. */
  private findCorrection(at: number): void {
    const { primitives: w, correction } = this;
    const { size, row, dx, dy } = this.lattice;
    const { gamma } = this.settings;
    const rho = w[at];
    const rhoX = (w[at + size] - w[at - size]) / dx;
    const rhoY = (w[at + row] - w[at - row]) / dy;
    const uX = (w[at + size + U] - w[at - size + U]) / dx;
    const uY = (w[at + row + U] - w[at - row + U]) / dy;
    const vX = (w[at + size + V] - w[at - size + V]) / dx;
    const vY = (w[at + row + V] - w[at - row + V]) / dy;
    const pX = (w[at + size + PRESSURE] - w[at - size + PRESSURE]) / dx;
    const pY = (w[at + row + PRESSURE] - w[at - row + PRESSURE]) / dy;
    const divergence = uX + vY;
    const strain = uX * uX + vY * vY + 2 * uY * vX;
    const buoyancy = (rhoX * pX + rhoY * pY) / (rho * rho);
    correction[DENSITY] = rho * (divergence * divergence + strain);
    correction[U] = (((gamma - 1) * divergence + 2 * uX) * pX + (uY + vX) * pY) / rho;
    correction[V] = (((gamma - 1) * divergence + 2 * vY) * pY + (uY + vX) * pX) / rho;
    correction[PRESSURE] =
      gamma * w[at + PRESSURE] * (gamma * divergence * divergence + strain - buoyancy) + (pX * pX + pY * pY) / rho;
  }
}
