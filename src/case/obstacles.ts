import { InputError } from '../errors.js';
import { constant, dependsOn, fold, substitute, type Formula } from '../expression/formula.js';
import { LatticeField } from '../expression/lattice-field.js';
import type { Scope } from '../expression/parse.js';
import { latticeScope } from '../expression/random.js';
import { cellSize, gridLine, type CartesianMesh, type CellBox } from '../mesh/mesh.js';
import { readFormula, withVariables } from './definitions.js';
import { describePlace } from './states.js';

/** Obstacles by formula: the cells whose centres satisfy it. */

function readShape(text: string, index: number, grid: CartesianMesh, constants: Scope): Formula {
  const path = ['mesh', 'obstacles', index];
  const sizes = cellSize(grid).map((size, axis): [string, Formula] => [`d${'xy'[axis]}`, constant(size)]);
  const extent = Math.max(grid.x[1] - grid.x[0], grid.y[1] - grid.y[0]);
  const written = readFormula(
    text,
    withVariables(new Map([...sizes, ...latticeScope(extent), ...constants]), ['x', 'y', 't']),
    path,
  );
  const [shape] = substitute([written], new Map(sizes.map(([name, size]) => [`later ${name}`, size])));
  if (dependsOn([shape], 't')) throw new InputError('an obstacle cannot move. Give a formula of x and y alone.', path);
  fold([shape], (node) => {
    if (node.kind === 'name' && node.name.startsWith('later '))
      throw new InputError(`an obstacle cannot use ${node.name.slice(6)}, which is set after the mesh.`, path);
  });
  return shape;
}

/** The runs of solid cells in each row, joined with those of the same ends in the rows above. */
function boxesOf(solid: Uint8Array, [nx, ny]: readonly number[]): CellBox[] {
  const boxes: { i: [number, number]; j: [number, number] }[] = [];
  const latest = new Map<number, (typeof boxes)[number]>();
  for (let j = 0; j < ny; j++) {
    const row = solid.subarray(j * nx, (j + 1) * nx);
    for (let first = row.indexOf(1), end; first >= 0; first = row.indexOf(1, end)) {
      end = row.indexOf(0, first) < 0 ? nx : row.indexOf(0, first);
      const below = latest.get(first);
      if (below?.i[1] === end && below.j[1] === j) below.j[1]++;
      else latest.set(first, boxes[boxes.push({ i: [first, end], j: [j, j + 1] }) - 1]);
    }
  }
  return boxes;
}

/** The grid with the formulas among `obstacles` added to its boxes. */
export function withShapes(grid: CartesianMesh, obstacles: readonly unknown[], constants: Scope): CartesianMesh {
  if (!obstacles.some((text) => typeof text === 'string')) return grid;
  const [nx, ny] = grid.cells;
  const solid = new Uint8Array(nx * ny);
  for (const { i, j } of grid.obstacles)
    for (let row = j[0]; row < j[1]; row++) solid.fill(1, row * nx + i[0], row * nx + i[1]);
  const [xs, ys] = [grid.x, grid.y].map((ends, axis) =>
    new Float64Array(grid.cells[axis]).map((_, k) => gridLine(ends, grid.cells[axis], k + 0.5)),
  );
  obstacles.forEach((text, index) => {
    if (typeof text !== 'string') return;
    const refuse = (problem: string): never => {
      throw new InputError(problem, ['mesh', 'obstacles', index]);
    };
    const field = new LatticeField([readShape(text, index, grid, constants)]);
    let covered = 0;
    field.forEachRun(xs, ys, (first, count, row) => {
      for (let k = 0; k < count; k++) {
        const value = field.values[0][k];
        if (value !== 0 && value !== 1)
          refuse(
            `it is ${value} at ${describePlace(xs[first + k], ys[row])}. Give a condition, such as hypot(x, y) < 0.2.`,
          );
        solid[row * nx + first + k] |= value;
        covered += value;
      }
    });
    if (covered === 0)
      refuse('this obstacle covers the centre of no cell. Move it into the domain, or use more cells.');
  });
  if (!solid.includes(0)) throw new InputError('the obstacles cover every cell.', ['mesh', 'obstacles']);
  return { ...grid, obstacles: boxesOf(solid, grid.cells), solid };
}
