import type { Equation } from '../../../equations/equation.js';
import type { Flow } from '../flow.js';
import type { Lattice, PointEvolution } from './lattice.js';

/** Point evolutions for one quantity. The twins are in shaders/schemes/one-step/grid/scalar.wgsl.ts. */

/** Widens `range` to the average and the eight point values of the cell whose centre stands at `at`. */
export function widenToCell(range: Float64Array, { values, averages, row }: Lattice, at: number): void {
  for (let line = at - row; line <= at + row; line += row) {
    for (let node = line - 1; node <= line + 1; node++) {
      const value = node === at ? averages[at] : values[node];
      if (value < range[0]) range[0] = value;
      if (value > range[1]) range[1] = value;
    }
  }
}

/** The reconstruction at an offset from a node. When limited, it stays within the range of the cell's own data. */
type Sampler = (a: number, b: number, offsetX: number, offsetY: number) => number;

function sampler(lattice: Lattice, isLimited: boolean): Sampler {
  const range = new Float64Array(2);
  return (a, b, offsetX, offsetY) => {
    lattice.locate(a, b, offsetX, offsetY);
    const value = lattice.interpolate(lattice.values);
    if (!isLimited) return value;
    range[0] = range[1] = lattice.averages[lattice.footCell];
    widenToCell(range, lattice, lattice.footCell);
    return Math.min(Math.max(value, range[0]), range[1]);
  };
}

function bothLevels(lattice: Lattice, valueAfter: (a: number, b: number, span: number) => number): PointEvolution {
  return {
    evolve(half, full, a, b) {
      half[lattice.at(a, b)] = valueAfter(a, b, 0.5 * lattice.dt);
      full[lattice.at(a, b)] = valueAfter(a, b, lattice.dt);
    },
  };
}

export function transportEvolution(lattice: Lattice, flow: Flow, isLimited: boolean): PointEvolution {
  const sample = sampler(lattice, isLimited);
  return bothLevels(lattice, (a, b, span) => {
    const { x, y, t } = lattice.siteOf(a, b, 0);
    const foot = flow.traceBack(x, y, t, span);
    return foot[2] * sample(a, b, foot[0], foot[1]);
  });
}

/** Where the iteration for the foot of a nonlinear characteristic starts. */
export type FixedPointStart = 'entropy-fix' | 'fixed-point' | 'averaged';

/** Two iterations of q = q₀(x − τ·f′(q)): Barsukow, (3.14) and (3.19)–(3.23), or Calhoun, Chudzik and Helzel, §2.2. */
export function fixedPointEvolution(
  lattice: Lattice,
  equation: Equation,
  start: FixedPointStart,
  isLimited: boolean,
): PointEvolution {
  const sample = sampler(lattice, isLimited);
  const { values, averages, row } = lattice;
  const [state, velocity, one] = [new Float64Array(1), new Float64Array(2), Float64Array.of(1)];
  const site = { x: 0, y: 0, t: 0 };
  const characteristicVelocity = (q: number): void => {
    state[0] = q;
    equation.jacobianProduct!(velocity, 0, state, 0, one, 0, 1, 0, site);
    equation.jacobianProduct!(velocity, 1, state, 0, one, 0, 0, 1, site);
  };
  const iterate = (a: number, b: number, span: number, q: number): number => {
    characteristicVelocity(q);
    return sample(a, b, -span * velocity[0], -span * velocity[1]);
  };
  const neighbours = [-2, 2, -2 * row, 2 * row];

  const firstIterate = (a: number, b: number, span: number): number => {
    const at = lattice.at(a, b);
    if (start === 'fixed-point') return iterate(a, b, span, values[at]);
    if (start === 'averaged') {
      const [across, up] = [1 - (a & 1), row * (1 - (b & 1))];
      const rising = averages[at - across - up] + averages[at + across + up];
      return iterate(a, b, span, 0.25 * (rising + (averages[at + across - up] + averages[at - across + up])));
    }
    let [fastest, highest] = [0, -1];
    for (const step of neighbours) {
      const candidate = iterate(a, b, span, values[at + step]);
      characteristicVelocity(candidate);
      const speedSquared = velocity[0] * velocity[0] + velocity[1] * velocity[1];
      if (speedSquared <= highest) continue;
      highest = speedSquared;
      fastest = candidate;
    }
    return fastest;
  };
  return bothLevels(lattice, (a, b, span) => iterate(a, b, span, firstIterate(a, b, span)));
}
