import type { Case } from '../case/check.js';
import { schemesFor } from '../case/scheme.js';
import { COEFFICIENTS, withDiffusion, type Coefficients } from '../equations/diffusion.js';
import type { Equation } from '../equations/equation.js';
import { InputError } from '../errors.js';
import { call, constant } from '../expression/formula.js';
import { fluxOfField } from '../expression/line-integral.js';
import { cellSize, isCartesian, type Mesh, type UnstructuredMesh } from '../mesh/mesh.js';
import { triangles } from '../mesh/rectangle.js';
import type { BoundaryRule, Problem } from '../solver/problem.js';
import { Breakdown, START, type Solver } from '../solver/solver.js';
import { forEachCell } from './cells.js';

/** The sample is shrunk by this factor, so that what varies with x, y and t stands still in it. */
const SHRINK = 2 ** -16;
const SAMPLE = { lineCells: 48, gridCells: 12, rings: 5 };
/** Flows that differ by less than this share have the same limit. */
const LIKENESS = 0.02;
/** Noise drifts out of an open sample as it grows, which hides the first few per cent beyond the limit. */
const OPEN_MARGIN = 1.15;
const NOISE = 1e-7;
const [ROUNDS, STEPS_PER_ROUND] = [10, 30];
/** More than stable schemes show in passing, and than those that grow weakly at any step reach in these steps. */
const MOST_GROWTH = 100;
const HARMLESS_GROWTH = 2;

/** A cell with its state. */
interface Spot {
  readonly state: Float64Array;
  readonly x: number;
  readonly y: number;
  readonly cell: number;
  /** The share of the speed along y in the sum of both. */
  readonly slant: number;
}

function perimeter({ nodes, cellStarts, cellNodes }: UnstructuredMesh, cell: number): number {
  const corners = cellNodes.subarray(cellStarts[cell], cellStarts[cell + 1]);
  return corners.reduce((sum, from, k) => {
    const to = corners[(k + 1) % corners.length];
    return sum + Math.hypot(nodes[2 * to] - nodes[2 * from], nodes[2 * to + 1] - nodes[2 * from + 1]);
  }, 0);
}

/** The cell that waves and diffusion cross soonest, if anything moves. */
async function hardestSpot(solver: Solver, { equation, mesh }: Problem): Promise<Spot | undefined> {
  const [dx, dy] = isCartesian(mesh) ? cellSize(mesh) : [1, 1];
  const values = new Float64Array(equation.size);
  let [hardest, highest, cell]: [Spot | undefined, number, number] = [undefined, 0, 0];
  for await (const piece of solver.pieces()) {
    forEachCell(piece, (index, x, y, area) => {
      const [at, site] = [index * equation.size, { x, y, t: solver.progress.time }];
      equation.diffusion?.toDiffused(values, 0, piece.averages, at);
      const spreading = (2 * (equation.diffusion?.largestDiffusivity(values, 0, site) ?? 0)) / Math.sqrt(area);
      const inX = equation.speed(piece.averages, at, 1, 0, site) + spreading;
      const inY = mesh.kind === 'line' ? 0 : equation.speed(piece.averages, at, 0, 1, site) + spreading;
      let rate = inX / area;
      if (isCartesian(mesh)) rate = (inX / dx + inY / dy) / Math.sqrt(area);
      else if (mesh.kind !== 'line') rate = (Math.max(inX, inY) * perimeter(mesh, cell)) / area;
      if (rate > highest) {
        [hardest, highest] = [
          { state: piece.averages.slice(at, at + equation.size), x, y, cell, slant: inY / (inX + inY) },
          rate,
        ];
      }
      cell++;
    });
  }
  return hardest;
}

/** A few rings of cells around one, with a single boundary. */
function cutOut({ kind, nodes, cellStarts, cellNodes }: UnstructuredMesh, { x, y, cell }: Spot): UnstructuredMesh {
  const cornersOf = (index: number): number[] => [...cellNodes.subarray(cellStarts[index], cellStarts[index + 1])];
  let cells = [cornersOf(cell)];
  for (let ring = 0; ring < SAMPLE.rings; ring++) {
    const reached = new Set(cells.flat());
    cells = [];
    for (let index = 0; index < cellStarts.length - 1; index++) {
      const corners = cornersOf(index);
      if (corners.some((node) => reached.has(node))) cells.push(corners);
    }
  }
  const kept = [...new Set(cells.flat())];
  const polygons = cells.map((corners) => corners.map((node) => kept.indexOf(node)));
  const sides = polygons.flatMap((corners) => corners.map((from, k) => [from, corners[(k + 1) % corners.length]]));
  const known = new Set(sides.map(String));
  let end = 0;
  return {
    kind,
    nodes: Float64Array.from(
      kept.flatMap((node) => [x + SHRINK * (nodes[2 * node] - x), y + SHRINK * (nodes[2 * node + 1] - y)]),
    ),
    cellStarts: Uint32Array.from([0, ...polygons.map(({ length }) => (end += length))]),
    cellNodes: Uint32Array.from(polygons.flat()),
    groups: [
      { name: 'rim', aliases: [], edges: Uint32Array.from(sides.filter(([a, b]) => !known.has(`${b},${a}`)).flat()) },
    ],
  };
}

/** Copies of one triangle, which fill a parallelogram. */
function tile({ kind, nodes, cellStarts, cellNodes }: UnstructuredMesh, { x, y, cell }: Spot): UnstructuredMesh {
  const [a, b, c] = cellNodes.subarray(cellStarts[cell]);
  const n = SAMPLE.gridCells;
  const tiles = triangles(
    { kind: 'cartesian', x: [0, n], y: [0, n], cells: [n, n], obstacles: [] },
    { jitter: 0, seed: 0 },
  );
  const sheared = tiles.nodes.map((_, k) => {
    const axis = k % 2;
    const [from, via, to] = [a, b, c].map((node) => nodes[2 * node + axis]);
    return [x, y][axis] + SHRINK * (tiles.nodes[k - axis] * (via - from) + tiles.nodes[k - axis + 1] * (to - via));
  });
  return { ...tiles, kind, nodes: sheared };
}

/** A small mesh at a spot, with cells of the same shape. It closes on itself, unless it is cut out of polygons. */
function sampleMesh(mesh: Mesh, spot: Spot): Mesh {
  if (mesh.kind === 'line') {
    const width = SHRINK * (mesh.edges[spot.cell + 1] - mesh.edges[spot.cell]);
    return { kind: 'line', edges: Float64Array.from({ length: SAMPLE.lineCells + 1 }, (_, k) => spot.x + k * width) };
  }
  if (!isCartesian(mesh)) {
    const isTriangle = mesh.cellStarts[spot.cell + 1] - mesh.cellStarts[spot.cell] === 3;
    return (isTriangle ? tile : cutOut)(mesh, spot);
  }
  const [dx, dy] = cellSize(mesh);
  const [nx, ny] = mesh.cells.map((count) => Math.min(count, SAMPLE.gridCells));
  const [x, y] = [[spot.x, spot.x + SHRINK * nx * dx] as const, [spot.y, spot.y + SHRINK * ny * dy] as const];
  return { kind: 'cartesian', x, y, cells: [nx, ny], obstacles: [] };
}

const isOpen = (mesh: Mesh): boolean => 'groups' in mesh && mesh.groups.length === 1;

/** Diffusion shrinks with the sample, so that it weighs the same against the waves. */
function shrunken(equation: Equation): Equation {
  if (!equation.diffusion) return equation;
  const { coefficients, equation: ideal } = equation.diffusion;
  const scaled = COEFFICIENTS.map((name) => [name, call('*', SHRINK, coefficients[name])]);
  return withDiffusion(ideal, Object.fromEntries(scaled) as Coefficients);
}

function sampleProblem(problem: Problem, spot: Spot): Problem {
  const equation = shrunken(problem.equation);
  const mesh = sampleMesh(problem.mesh, spot);
  const primitive = new Float64Array(equation.size);
  equation.toPrimitive(primitive, 0, spot.state, 0);
  const state = [...primitive].map(constant);
  const sides = mesh.kind === 'line' ? ['left', 'right'] : ['left', 'right', 'bottom', 'top'];
  const boundaries = new Map<string, BoundaryRule[]>(
    isOpen(mesh) ? [['rim', [{ kind: 'farfield', state }]]] : sides.map((side) => [side, [{ kind: 'periodic' }]]),
  );
  const initial: Problem['initial'] = (out, at, x, y) => {
    for (let k = 0; k < equation.size; k++) {
      // Positive variables stay so however small they are.
      const size = Math.abs(primitive[k]) || Math.min(1, ...primitive.filter(Boolean).map(Math.abs));
      out[at + k] = primitive[k] + NOISE * size * Math.sin(1e15 * (x + Math.SQRT2 * y + 1) * (k + 1));
    }
    equation.toConserved(out, at, out, at);
  };
  const field = equation.divergence?.component;
  const fieldThrough = field === undefined ? problem.fieldThrough : fluxOfField(state.slice(field, field + 2));
  const still = { source: undefined, exact: undefined, fixedStep: undefined, gauges: undefined, endTime: 0 };
  return { ...problem, ...still, equation, mesh, boundaries, initial, initialFormulas: state, fieldThrough };
}

/**
 * Von Neumann's analysis by experiment. The state of the hardest cell fills a small mesh, with a little noise, and the
 * case's own scheme steps it without a limiter. So the verdict knows the direction of the flow and the shape of the cells.
 */
export class FrozenFlow {
  private constructor(
    private readonly checked: Case,
    private readonly sample: Problem,
    private readonly spot: Spot,
    private readonly time: number,
  ) {}

  /** There is none while no wave moves. */
  static async of(solver: Solver, checked: Case): Promise<FrozenFlow | undefined> {
    const spot = await hardestSpot(solver, checked.problem);
    return spot && new FrozenFlow(checked, sampleProblem(checked.problem, spot), spot, solver.progress.time);
  }

  resembles({ spot: other }: FrozenFlow): boolean {
    const { state, slant, cell } = this.spot;
    if ('groups' in this.sample.mesh && cell !== other.cell) return false;
    const gap = Math.hypot(...state.map((value, k) => value - other.state[k]));
    // A scalar law, linearised, is advection whatever its state.
    return (
      Math.abs(slant - other.slant) < LIKENESS / 2 && (state.length === 1 || gap < LIKENESS * Math.hypot(...state))
    );
  }

  isStable(cfl: number): Promise<boolean> {
    return this.staysCalm(cfl, ROUNDS, STEPS_PER_ROUND, MOST_GROWTH);
  }

  /** Whether a run of very few steps is over before an instability can tell. */
  async isHarmless(cfl: number, steps: number): Promise<boolean> {
    return steps <= STEPS_PER_ROUND && this.staysCalm(cfl, steps, 1, HARMLESS_GROWTH);
  }

  private async staysCalm(cfl: number, rounds: number, steps: number, mostGrowth: number): Promise<boolean> {
    try {
      const solver = this.solverAt(isOpen(this.sample.mesh) ? OPEN_MARGIN * cfl : cfl);
      const atStart = await this.disturbance(solver);
      for (let round = 0; round < rounds; round++) {
        await solver.advance(Number.MAX_VALUE, { steps });
        if (solver.progress.vetoes > 0 || !((await this.disturbance(solver)) <= mostGrowth * atStart)) return false;
      }
      return true;
    } catch (error) {
      if (error instanceof Breakdown || error instanceof InputError) return false;
      throw error;
    }
  }

  /** The largest stable CFL number between a stable and an unstable one, with a little to spare. */
  async limit(stable: number, unstable: number): Promise<number> {
    let [low, high] = [stable, unstable];
    while (high > 1.01 * low) {
      const middle = Math.min(Math.sqrt(low * high), 2 * low);
      if (await this.isStable(middle)) low = middle;
      else high = middle;
    }
    return Math.max(stable, 0.98 * low);
  }

  private solverAt(cfl: number): Solver {
    const { scheme, description } = this.checked;
    const isUniformTwin = ({ type, keys }: typeof scheme): boolean =>
      type === scheme.type && Object.keys(keys).every((key) => key in scheme.keys);
    const row = scheme.meshes.includes(this.sample.mesh.kind) ? scheme : schemesFor(this.sample).find(isUniformTwin)!;
    const options = { ...description.scheme, cfl, limiter: 'none', relaxation: false };
    return Object.assign(row.reference(this.sample, options), { progress: { ...START, time: this.time } });
  }

  /** The root of the sum of the squares by which the averages have left the frozen state. */
  private async disturbance(solver: Solver): Promise<number> {
    const { state } = this.spot;
    let sum = 0;
    for await (const { averages } of solver.pieces()) {
      averages.forEach((value, k) => (sum += (value - state[k % state.length]) ** 2));
    }
    return Math.sqrt(sum);
  }
}
