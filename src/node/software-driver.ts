import { availableParallelism } from 'node:os';
import type { Case } from '../case/check.js';
import { boundingBox, cellCount } from '../mesh/geometry.js';
import { cellSize, isCartesian, type LineMesh, type UnstructuredMesh } from '../mesh/mesh.js';
import { memoryNeed } from '../run/memory.js';

// Whether a software driver or the reference will finish first. It is a model and no trial, so that one command on one
// machine always gives the same numbers. Its figures are rounded from `bench`.

/** The reference takes about so long for each byte that it holds, in each step of any scheme. */
const SECONDS_PER_BYTE_STEP = 1.5e-9;
/** Opening the driver and compiling, with nothing in its cache. */
const START_SECONDS = { fixed: 1, perVariable: 1 };
/** The speed of one core, over the reference's. */
const SPEED_OF_A_CORE = { lavapipe: 3, other: 0.5 };
/** Fewer cells do not keep a core busy. */
const CELLS_PER_CORE = 2048;

/** A graded mesh has its smallest cells at a body. */
function shortestBoundaryEdge(mesh: LineMesh | UnstructuredMesh): number {
  if (mesh.kind === 'line') return Infinity;
  const { nodes, groups } = mesh;
  let shortest = Infinity;
  for (const { edges } of groups) {
    for (let k = 0; k < edges.length; k += 2) {
      const [a, b] = [2 * edges[k], 2 * edges[k + 1]];
      shortest = Math.min(shortest, Math.hypot(nodes[b] - nodes[a], nodes[b + 1] - nodes[a + 1]));
    }
  }
  return shortest;
}

/** Solver units make the fastest wave at the start about one. A refined grid has about twice the cells with each level. */
export function referenceSeconds(checked: Case): number {
  const { mesh, endTime, fixedStep } = checked.problem;
  const { x, y } = boundingBox(mesh);
  const refinement = 2 ** ((isCartesian(mesh) && mesh.refine?.levels) || 0);
  const width = isCartesian(mesh)
    ? Math.min(...cellSize(mesh))
    : Math.min(Math.sqrt(((x[1] - x[0]) * (y[1] - y[0])) / cellCount(mesh)), shortestBoundaryEdge(mesh));
  const steps = endTime / (fixedStep ?? (checked.description.scheme.cfl * width) / refinement);
  return SECONDS_PER_BYTE_STEP * memoryNeed(checked, 'cpu') * refinement * steps;
}

/** How many times as fast as the reference on so many threads a driver will be on the whole run. */
export function softwareGain(checked: Case, driver: string, threads = 1): number {
  const { equation, mesh } = checked.problem;
  const busyCores = Math.min(availableParallelism(), Math.max(cellCount(mesh) / CELLS_PER_CORE, 1));
  const speed = busyCores * SPEED_OF_A_CORE[driver.startsWith('lavapipe') ? 'lavapipe' : 'other'];
  const seconds = referenceSeconds(checked);
  return seconds / threads / (START_SECONDS.fixed + START_SECONDS.perVariable * equation.size + seconds / speed);
}
