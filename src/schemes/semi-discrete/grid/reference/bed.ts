import type { Equation, Site } from '../../../../equations/equation.js';
import { SIMPSON } from '../../../../math/quadrature.js';
import { Rusanov } from '../../../../numerics/fluxes/rusanov.js';

/** What balances a bed on a grid (docs/methods/beds.md). The twins are in shaders/schemes/semi-discrete/grid/bed.wgsl.ts. */

/** Of the water that stands above the higher bed, at least this share of the depth. */
const LEAST_LEVELLED = 1e-12;

/** Rusanov's flux between the water above the higher of two beds (Audusse et al. 2004). Without a bed it is the plain one. */
export class LevelledRusanov extends Rusanov {
  /** The height of that bed. */
  level = 0;
  private readonly sides: Float64Array;

  constructor(private readonly water: Equation) {
    super(water);
    this.sides = new Float64Array(2 * water.size);
  }

  override between(
    left: Float64Array,
    i: number,
    right: Float64Array,
    j: number,
    nx: number,
    ny: number,
    site: Site,
  ): Float64Array {
    const { sides } = this;
    const { bed, size } = this.water;
    if (bed === undefined) return super.between(left, i, right, j, nx, ny, site);
    this.level = Math.max(left[i + bed], right[j + bed]);
    this.levelTo(0, left, i, bed);
    this.levelTo(size, right, j, bed);
    return super.between(sides, 0, sides, size, nx, ny, site);
  }

  private levelTo(at: number, state: Float64Array, i: number, bed: number): void {
    const share = Math.max(1 - (this.level - state[i + bed]) / state[i], LEAST_LEVELLED);
    for (let k = 0; k < bed; k++) this.sides[at + k] = share * state[i + k];
    this.sides[at + bed] = this.level;
  }
}

/** What the pressure of still water with the surface of a state gains over a bed at another height. */
export function stillPressure({ bed, parameters }: Equation, state: Float64Array, i: number, height: number): number {
  const deepening = state[i + bed!] - height;
  return parameters.g * deepening * (state[i] + 0.5 * deepening);
}

/** The same at first order, where a higher bed may leave no water. */
export const levelledPressure = (water: Equation, state: Float64Array, i: number, level: number): number =>
  stillPressure(water, state, i, Math.min(level, state[i] + state[i + water.bed!]));

/**
 * The integral over a cell of what its surface stands above its mean, times the slope of the bed along an axis and the
 * width of the cell. `offsets` are those of its nine nodes, row by row.
 */
export function waveOnSlope(
  nodes: Float64Array,
  offsets: Int32Array,
  bed: number,
  surface: number,
  axis: number,
): number {
  const [along, across] = axis === 0 ? [1, 3] : [3, 1];
  let sum = 0;
  for (let line = 0, first = 0; line < 3; line++, first += across) {
    const start = nodes[offsets[first] + bed];
    const end = nodes[offsets[first + 2 * along] + bed];
    const bend = start + end - 2 * nodes[offsets[first + along] + bed];
    for (let n = 0; n < 3; n++) {
      const at = offsets[first + n * along];
      const slope = end - start + 2 * (n - 1) * bend;
      sum += SIMPSON.weights[line] * SIMPSON.weights[n] * (nodes[at] + nodes[at + bed] - surface) * slope;
    }
  }
  return sum;
}
