import type { Lattice, PointEvolution } from './lattice.js';
import { PARTS, SOUND_DEGREES, soundTable, type SoundTerm } from './sound-terms.js';

/** Splits the values around `values[at]` along one axis into the parts that sound-terms.ts describes. */
function split(
  out: Float64Array,
  o: number,
  gap: number,
  values: Float64Array,
  at: number,
  stride: number,
  isMiddle: boolean,
): void {
  const value = values[at];
  const even = 0.5 * (values[at + stride] - value + (values[at - stride] - value));
  const odd = 0.5 * (values[at + stride] - values[at - stride]);
  out[o] = value;
  if (isMiddle) {
    out[o + 2 * gap] = 4 * even;
    out[o + 3 * gap] = 2 * odd;
    return;
  }
  const farEven = 0.5 * (values[at + 2 * stride] - value + (values[at - 2 * stride] - value));
  const farOdd = 0.5 * (values[at + 2 * stride] - values[at - 2 * stride]);
  out[o + gap] = 4 * even - farEven;
  out[o + 2 * gap] = 2 * farEven - 4 * even;
  out[o + 3 * gap] = 4 * odd - farOdd;
  out[o + 4 * gap] = 2 * farOdd - 4 * odd;
}

/** The change that linear acoustics makes at a node. The twin is shaders/schemes/one-step/grid/sound.wgsl.ts. */
export class SoundOperator {
  /** From `soundChange`: the change of p, u and v after half the step, and then after all of it. */
  readonly change = new Float64Array(6);
  private readonly terms: SoundTerm[][];
  private readonly rows = new Float64Array(5 * PARTS);
  private readonly parts = new Float64Array(3 * PARTS * PARTS);
  private readonly byDegree = new Float64Array(3 * SOUND_DEGREES);
  private readonly scales = Float64Array.of(1, 1, 1);

  /** `components` says where p, u and v stand in a state. */
  constructor(
    private readonly lattice: Lattice,
    private readonly components: readonly number[],
    isExact: boolean,
    aspect: number,
  ) {
    this.terms = [...soundTable(isExact, aspect), ...soundTable(false, aspect)];
  }

  soundChange(field: Float64Array, a: number, b: number, speed: number, impedance: number): Float64Array {
    const { lattice, parts, byDegree, scales, change } = this;
    this.splitAround(field, a, b);
    scales[0] = 1 / impedance;
    for (let k = 0; k < byDegree.length; k++) byDegree[k] = 0;
    const terms = this.terms[(a & 1) + 2 * (b & 1) + (lattice.isRadiating(a, b) ? 4 : 0)];
    for (let k = 0; k < terms.length; k++) {
      const { target, source, partX, partY, degree, weight } = terms[k];
      byDegree[3 * degree - 3 + target] += weight * scales[source] * parts[(source * PARTS + partY) * PARTS + partX];
    }
    for (let k = 0; k < 6; k++) {
      const courant = ((k < 3 ? 0.5 : 1) * speed * lattice.dt) / lattice.dx;
      let sum = 0;
      for (let at = byDegree.length - 3 + (k % 3); at >= 0; at -= 3) sum = (sum + byDegree[at]) * courant;
      change[k] = k % 3 === 0 ? sum * impedance : sum;
    }
    return change;
  }

  private splitAround(field: Float64Array, a: number, b: number): void {
    const { lattice, rows, parts } = this;
    const isMiddleX = (a & 1) === 1;
    const isMiddleY = (b & 1) === 1;
    const reach = isMiddleY ? 1 : 2;
    for (let variable = 0; variable < 3; variable++) {
      const at = lattice.at(a, b) + this.components[variable];
      for (let k = -reach; k <= reach; k++) {
        split(rows, (2 + k) * PARTS, 1, field, at + k * lattice.row, lattice.size, isMiddleX);
      }
      for (let partX = 0; partX < PARTS; partX++) {
        split(parts, variable * PARTS * PARTS + partX, PARTS, rows, 2 * PARTS + partX, PARTS, isMiddleY);
      }
    }
  }
}

export function soundEvolution(lattice: Lattice, speed: number, isExact: boolean, aspect: number): PointEvolution {
  const operator = new SoundOperator(lattice, [0, 1, 2], isExact, aspect);
  const { values } = lattice;
  return {
    evolve(half, full, a, b) {
      const at = lattice.at(a, b);
      const change = operator.soundChange(values, a, b, speed, 1);
      for (let k = 0; k < 3; k++) {
        half[at + k] = values[at + k] + change[k];
        full[at + k] = values[at + k] + change[3 + k];
      }
    },
  };
}
