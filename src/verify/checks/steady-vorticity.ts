import { builtInCase } from '../../case/catalogue.js';
import type { Gpu } from '../../gpu/device.js';
import { cellSize, type CartesianMesh } from '../../mesh/mesh.js';
import { Simulation } from '../../run/simulation.js';
import type { SavedRecord } from '../../solver/solver.js';

/** Weights of ψ at the offsets −1, 0 and 1. */
const [STEP, SUM, CENTRED] = [
  [0, -1, 1],
  [0, 1, 1],
  [-1, 0, 1],
];
const smoothed = (middle: number): number[] => [1, middle, 1];

/** A factor, and the weights along x and along y. */
type Stencil = readonly [number, readonly number[], readonly number[]];

/**
 * Barsukow, Hohm, Klingenberg and Roe, Theorem 7: u·Δy and v·Δx for each kind of node, in the order of the patch
 * storage. Their cells own the north and east points, so `shift` moves to the cell that owns ours.
 */
const STEADY: readonly { u: Stencil; v: Stencil; shift: readonly number[] }[] = [
  { u: [-2 / 3, smoothed(4), CENTRED], v: [2 / 3, CENTRED, smoothed(4)], shift: [0, 0] },
  { u: [-4, SUM, STEP], v: [4, STEP, SUM], shift: [-1, -1] },
  { u: [-2, SUM, CENTRED], v: [1, STEP, smoothed(6)], shift: [-1, 0] },
  { u: [-1, smoothed(6), STEP], v: [2, CENTRED, SUM], shift: [0, -1] },
];

/** Records of a steady state on a periodic grid, from a stream function that is pure noise. */
function steadyRecords(mesh: CartesianMesh): SavedRecord[] {
  const [nx, ny] = mesh.cells;
  const [dx, dy] = cellSize(mesh);
  const stream = (i: number, j: number): number => dx * Math.sin((1 + ((i + nx) % nx) + nx * ((j + ny) % ny)) ** 2);
  const apply = ([factor, alongX, alongY]: Stencil, i: number, j: number): number => {
    let sum = 0;
    for (let k = 0; k < 9; k++) {
      const [a, b] = [k % 3, Math.floor(k / 3)];
      sum += alongX[a] * alongY[b] * stream(i + a - 1, j + b - 1);
    }
    return factor * sum;
  };
  return STEADY.map(({ u, v, shift }, kind) => {
    const values = new Float64Array(3 * (nx + 1) * (ny + 1));
    for (let slot = 0; 3 * slot < values.length; slot++) {
      const [i, j] = [(slot % (nx + 1)) + shift[0], Math.floor(slot / (nx + 1)) + shift[1]];
      values.set([1, apply(u, i, j) / dy, apply(v, i, j) / dx], 3 * slot);
    }
    return { name: `nodes/${kind}/0`, values };
  });
}

/** The largest change of any unknown of such a state in 20 steps, as a share of the largest unknown. */
export async function steadyStateChange(evolution: string, gpu?: Gpu): Promise<number> {
  const checked = builtInCase('acoustic-vortex', { 'mesh.cells': [12, 9], 'scheme.evolution': evolution });
  const records = steadyRecords(checked.problem.mesh as CartesianMesh);
  const simulation = await Simulation.create(checked, { gpu });
  try {
    await simulation.restore(
      simulation.state,
      (async function* () {
        yield* records;
      })(),
    );
    await simulation.advance(undefined, { steps: 20 });
    let [change, size] = [0, 0];
    for await (const { name, values } of simulation.solver.save()) {
      const before = records.find((record) => record.name === name)!.values;
      for (let k = 0; k < values.length; k++) {
        change = Math.max(change, Math.abs(values[k] - before[k]));
        size = Math.max(size, Math.abs(before[k]));
      }
    }
    return change / size;
  } finally {
    simulation.dispose();
  }
}
