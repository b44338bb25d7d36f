import { InputError } from '../../errors.js';
import { scalarFunction } from '../../expression/evaluate.js';
import { dependsOn } from '../../expression/formula.js';
import { gridLine, type CartesianMesh, type Interval, type Region } from '../../mesh/mesh.js';
import type { Problem } from '../../solver/problem.js';
import { childrenOf, rootSquares, type Roots, type Square } from './tree.js';

type Test = (square: Square) => boolean;

/** A box that ends on a grid line must not reach over it by rounding. */
const SLACK = 1e-6;

/** The first and the last cell of a patch that reach into an interval, in a grid of `count` cells. */
function cellsIn([low, high]: Interval, count: number, patch: number, cells: number): Interval {
  return [
    Math.max(Math.floor(low * count + SLACK), patch * cells),
    Math.min(Math.ceil(high * count - SLACK), (patch + 1) * cells) - 1,
  ];
}

function regionTest(problem: Problem<CartesianMesh>, region: Region, index: number): Test {
  const { mesh, equation } = problem;
  const path = ['mesh', 'refine', 'regions', index, 'where'];
  const where = problem.formula(region.where ?? true, path);
  if (dependsOn([where], 't', ...equation.primitives)) {
    throw new InputError('a region stands still, so it may use x and y alone. Use mesh.refine.criterion.', path);
  }
  const holds = scalarFunction(where);
  return ({ level, i, j }) => {
    if (level >= region.level) return false;
    const [nx, ny] = mesh.cells.map((count) => count << level);
    const columns = cellsIn(region.x, nx, i, mesh.refine!.patch);
    const rows = cellsIn(region.y, ny, j, mesh.refine!.patch);
    for (let row = rows[0]; row <= rows[1]; row++) {
      for (let column = columns[0]; column <= columns[1]; column++) {
        if (holds(gridLine(mesh.x, nx, column + 0.5), gridLine(mesh.y, ny, row + 0.5), 0) !== 0) return true;
      }
    }
    return false;
  };
}

/** Per region, whether it needs a square to be split. */
export const readRegions = (problem: Problem<CartesianMesh>): Test[] =>
  problem.mesh.refine!.regions.map((region, index) => regionTest(problem, region, index));

/** The squares that the regions split, up to the first level that makes more than `mostPatches` leaves. */
export function regionSplits(problem: Problem<CartesianMesh>, roots: Roots, mostPatches: number): Square[] {
  const tests = readRegions(problem);
  let squares = rootSquares(roots);
  const room = (mostPatches - squares.length) / 3;
  let splits: Square[] = [];
  while (squares.length > 0 && splits.length <= room) {
    const found = squares.filter((square) => tests.some((test) => test(square)));
    splits = splits.concat(found);
    squares = found.flatMap(childrenOf);
  }
  return splits;
}
