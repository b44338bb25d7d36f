import { builtInCase, builtInSource } from '../../src/case/catalogue.js';
import { checkCase } from '../../src/case/check.js';
import type { Overrides } from '../../src/case/source.js';
import type { Gpu } from '../../src/gpu/device.js';
import { triangles } from '../../src/mesh/rectangle.js';
import { Simulation } from '../../src/run/simulation.js';
import { irregular } from '../../src/verify/mesh-runs.js';
import { atMost } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds, timerFor } from '../timing.js';

const CASE = 'isentropic-vortex';
/** Grids that give a quarter of a million and a million triangles. */
const SIZES = [354, 708];
const LINES_PER_CHUNK = 10_000;

/** An ASCII Gmsh file of the vortex's box, written in chunks so that it does not set the peak of memory. */
function gmshFile(size: number): Uint8Array {
  const grid = { kind: 'cartesian', x: [-5, 5], y: [-5, 5], cells: [size, size], obstacles: [] } as const;
  const { nodes, cellNodes } = triangles(grid, { jitter: 0.2, seed: 1 });
  const chunks = [Buffer.from('$MeshFormat\n2.2 0 8\n$EndMeshFormat\n')];
  const addSection = (name: string, count: number, line: (k: number) => string): void => {
    chunks.push(Buffer.from(`$${name}\n${count}\n`));
    for (let first = 0; first < count; first += LINES_PER_CHUNK) {
      const length = Math.min(LINES_PER_CHUNK, count - first);
      chunks.push(Buffer.from(Array.from({ length }, (_, k) => `${first + k + 1} ${line(first + k)}\n`).join('')));
    }
    chunks.push(Buffer.from(`$End${name}\n`));
  };
  addSection('Nodes', nodes.length / 2, (k) => `${nodes[2 * k]} ${nodes[2 * k + 1]} 0`);
  addSection(
    'Elements',
    cellNodes.length / 3,
    (k) => `2 2 1 1 ${cellNodes[3 * k] + 1} ${cellNodes[3 * k + 1] + 1} ${cellNodes[3 * k + 2] + 1}`,
  );
  return Buffer.concat(chunks);
}

/** From the bytes of a file to a solver that is ready for its first step. */
function secondsToPrepare(gpu: Gpu, size: number): Promise<number> {
  const bytes = gmshFile(size);
  return cpuSeconds(async () => {
    const checked = checkCase({ ...builtInSource(CASE), readFile: () => bytes }, { mesh: { file: 'box.msh' } });
    (await Simulation.create(checked, { gpu })).dispose();
  });
}

/** The best of three stretches. */
async function secondsPerCellStep(gpu: Gpu, overrides: Overrides): Promise<number> {
  const simulation = await Simulation.create(builtInCase(CASE, overrides), { gpu });
  const steps = gpu.isSoftware ? 4 : 100;
  let best = Infinity;
  for (let stretch = 0; stretch < 3; stretch++) {
    best = Math.min(best, await timerFor(gpu)(() => simulation.advance(undefined, { steps })));
  }
  simulation.dispose();
  return best / (steps * simulation.solver.cells);
}

/** What triangles cost. The peak of memory is that of the whole process, with a software driver's buffers. */
async function* triangleFigures(gpu: Gpu): AsyncIterable<Figure> {
  // A triangle has three unknowns, and a Cartesian cell four.
  const size = gpu.isSoftware ? 192 : 768;
  const perTriangle = await secondsPerCellStep(gpu, irregular('triangles', size));
  const perSquare = await secondsPerCellStep(gpu, { 'mesh.cells': [size, size] });
  yield { what: 'a triangle, per step', measured: 1e9 * perTriangle, unit: 'ns' };
  yield {
    what: 'a triangle unknown over a Cartesian one',
    measured: perTriangle / 3 / (perSquare / 4),
    unit: '×',
    target: atMost(2.5),
  };

  const small = await secondsToPrepare(gpu, SIZES[0]);
  const large = await secondsToPrepare(gpu, SIZES[1]);
  yield { what: 'reading and preparing a million triangles', measured: large, unit: 's', target: atMost(10) };
  yield {
    what: 'its growth per triangle, from a quarter of that',
    measured: large / small / 4,
    unit: '×',
    target: atMost(1.3),
  };
  yield {
    what: 'the peak of host memory',
    measured: (1024 * process.resourceUsage().maxRSS) / 1e9,
    unit: 'GB',
    target: atMost(1.5),
  };
}

export const section: Section = {
  name: 'triangles',
  summary: 'What triangles cost',
  figures: ({ gpu }) => triangleFigures(gpu),
};
