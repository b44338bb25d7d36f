import { bisectLeft, bisector, bisectRight, max, range, sum } from 'd3-array';
import { solveColumns, tabulate } from '../math/matrix.js';
import type { Box } from '../mesh/mesh.js';
import type { Piece } from '../solver/piece.js';
import { cellRule, cornersOf, forEachCell, placeOf, type CellRule } from './cells.js';

/** Averages a fine solution over the cells of a coarser mesh, so that the two can be compared. */

export interface Cell {
  readonly piece: Piece;
  readonly index: number;
  readonly x: number;
  readonly y: number;
  readonly area: number;
}

/** Beyond this degree, the normal equations of a fit lose too many digits. */
const MOST_DEGREE = 6;

export function cellsOf(pieces: readonly Piece[]): Cell[] {
  const cells: Cell[] = [];
  for (const piece of pieces) forEachCell(piece, (index, x, y, area) => cells.push({ piece, index, x, y, area }));
  return cells;
}

/** Finds the cells whose centroids lie in a box, from strips along x that are each sorted by y. */
function indexCells(cells: readonly Cell[]): (box: Box) => Cell[] {
  const sorted = cells.toSorted((a, b) => a.x - b.x);
  const length = Math.ceil(Math.sqrt(cells.length));
  const strips = Array.from({ length: Math.ceil(cells.length / length) }, (_, k) =>
    sorted.slice(k * length, (k + 1) * length),
  );
  const ends = strips.map((strip) => strip.at(-1)!.x);
  const starts = strips.map((strip) => strip[0].x);
  for (const strip of strips) strip.sort((a, b) => a.y - b.y);
  const byY = bisector((cell: Cell) => cell.y);
  return ({ x, y }) =>
    strips
      .slice(bisectLeft(ends, x[0]), bisectRight(starts, x[1]))
      .flatMap((strip) => strip.slice(byY.left(strip, y[0]), byY.right(strip, y[1])))
      .filter((cell) => cell.x >= x[0] && cell.x <= x[1]);
}

function encloses(corners: readonly (readonly [number, number])[], { x, y }: Cell): boolean {
  const crossings = corners.filter(([ax, ay], k) => {
    const [bx, by] = corners[(k + 1) % corners.length];
    return ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
  });
  return corners.length === 2 || crossings.length % 2 === 1;
}

/** Whether the parts fill the whole exactly, as far as their areas and centroids can tell. */
function isTiled(whole: Cell, parts: readonly Cell[], width: number): boolean {
  const total = (value: (part: Cell) => number): number => sum(parts, (part) => part.area * value(part)) / whole.area;
  const gaps = [total(() => 1) - 1, total(({ x }) => x - whole.x) / width, total(({ y }) => y - whole.y) / width];
  return gaps.every((gap) => Math.abs(gap) < 1e-9);
}

/** Weights of the neighbours' averages that give the mean, over `target`, of the polynomial that fits them best. */
function fittedWeights(neighbours: readonly Cell[], means: (cell: Cell) => number[], target: Cell): number[] {
  const rows = neighbours.map(means);
  const count = rows[0].length;
  // The slight damping settles the terms that a mesh of few rows leaves open.
  const normal = tabulate(count, count, (a, b) => sum(rows, (row) => row[a] * row[b]) + (a === b && a > 0 ? 1e-12 : 0));
  const solved = solveColumns(
    normal,
    means(target).map((mean) => [mean]),
  );
  return rows.map((row) => sum(row, (value, k) => value * solved[k][0]));
}

/**
 * Returns, for a coarse cell, the fine cells and the weights that give the fine solution's average over it. Where the
 * meshes nest that is exact; elsewhere a polynomial of the given degree is fitted to the fine averages around the cell.
 */
export function averager(
  fine: readonly Cell[],
  wantedDegree: number,
): (coarse: Cell) => { cells: Cell[]; weights: number[] } {
  const find = indexCells(fine);
  const degree = Math.min(wantedDegree, MOST_DEGREE);
  const isLine = fine[0].piece.kind === 'line';
  const powers = range(degree + 1).flatMap((a) => range(isLine ? 1 : degree + 1 - a).map((b) => [a, b]));
  const rules = new Map<Piece, CellRule>();
  const ruleOf = (piece: Piece): CellRule =>
    rules.get(piece) ?? rules.set(piece, cellRule(piece, Math.ceil(degree / 2) + 1)).get(piece)!;

  return (coarse) => {
    const corners = [...cornersOf(coarse.piece, coarse.index)].map((corner) => placeOf(coarse.piece, corner));
    const [reachX, reachY] = [coarse.x, coarse.y].map((centre, axis) =>
      max(corners, (corner) => Math.abs(corner[axis] - centre))!,
    );
    const within = (scale: number): Cell[] =>
      find({
        x: [coarse.x - scale * reachX, coarse.x + scale * reachX],
        y: [coarse.y - scale * reachY, coarse.y + scale * reachY],
      });
    const parts = within(1).filter((cell) => encloses(corners, cell));
    if (isTiled(coarse, parts, reachX + reachY))
      return { cells: parts, weights: parts.map(({ area }) => area / coarse.area) };

    let scale = 1;
    while (within(scale).length < Math.min(2.5 * powers.length, fine.length)) scale *= 1.2;
    const means = ({ piece, index, x, y, area }: Cell): number[] => {
      const values = powers.map(() => 0);
      ruleOf(piece)(index, x, y, area, (atX, atY, weight) => {
        const [s, t] = [(atX - coarse.x) / (scale * reachX), isLine ? 0 : (atY - coarse.y) / (scale * reachY)];
        const [ofS, ofT] = [[weight], [1]];
        for (let k = 0; k < degree; k++) [ofS[k + 1], ofT[k + 1]] = [ofS[k] * s, ofT[k] * t];
        for (let k = 0; k < powers.length; k++) values[k] += ofS[powers[k][0]] * ofT[powers[k][1]];
      });
      return values;
    };
    const cells = within(scale);
    return { cells, weights: fittedWeights(cells, means, coarse) };
  };
}
