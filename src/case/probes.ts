import { InputError, type KeyPath } from '../errors.js';
import { boundingBox } from '../mesh/geometry.js';
import { cellSize, gridLine, isCartesian, isSolid } from '../mesh/mesh.js';
import type { CartesianMesh, UnstructuredMesh } from '../mesh/mesh.js';
import type { Point } from '../solver/gauges.js';
import type { Problem } from '../solver/problem.js';
import { shorten } from './states.js';

/** A probe this near the fluid, as a share of a cell, is on its boundary. Mesh files round their coordinates. */
const SLACK = 1e-4;
/** One on a grid line is moved this far into a cell, so that it stays out of an obstacle beside it. */
const INSET = 1e-10;

function intoFluid(mesh: CartesianMesh, point: Point): Point | undefined {
  const spans = [mesh.x, mesh.y];
  const indices = cellSize(mesh).map((width, axis) => (point[axis] - spans[axis][0]) / width);
  const [columns, rows] = indices.map((index, axis) =>
    [0, -SLACK, SLACK].map((shift) => Math.floor(index + shift)).filter((k) => k >= 0 && k < mesh.cells[axis]),
  );
  const cell = columns.flatMap((i) => rows.map((j) => [i, j])).find(([i, j]) => !isSolid(mesh, i, j));
  if (!cell) return undefined;
  const [x, y] = cell.map((k, axis) =>
    gridLine(spans[axis], mesh.cells[axis], Math.min(Math.max(indices[axis], k + INSET), k + 1 - INSET)),
  );
  return [x, y];
}

/** Whether the boundaries wind about a point, or pass through it. */
function encloses({ nodes, groups }: UnstructuredMesh, [x, y]: Point): boolean {
  let winding = 0;
  for (const { edges } of groups) {
    for (let k = 0; k < edges.length; k += 2) {
      const [ax, ay] = [nodes[2 * edges[k]] - x, nodes[2 * edges[k] + 1] - y];
      const [bx, by] = [nodes[2 * edges[k + 1]] - x, nodes[2 * edges[k + 1] + 1] - y];
      const [cross, dot] = [ax * by - ay * bx, ax * bx + ay * by];
      if (Math.max(Math.abs(cross), dot) <= SLACK * ((bx - ax) ** 2 + (by - ay) ** 2)) return true;
      winding += Math.atan2(cross, dot);
    }
  }
  return winding > Math.PI;
}

/** The place of a probe in solver units. It throws an InputError for one that is not in the fluid. */
export function placeProbe({ mesh, units }: Problem, given: readonly number[], path: KeyPath): Point {
  const isLine = mesh.kind === 'line';
  if (given.length !== (isLine ? 1 : 2))
    throw new InputError(`a probe ${isLine ? 'on a line has one number, x' : 'has two numbers, [x, y]'}.`, path);
  const point: Point = [given[0] / units.length, (given[1] ?? 0) / units.length];
  const { x, y } = boundingBox(mesh);
  const spans = isLine ? [x] : [x, y];
  const isInBox = spans.every(
    ([low, high], axis) => Math.abs(2 * point[axis] - low - high) <= (1 + 1e-12) * (high - low),
  );
  const placed = isCartesian(mesh) ? intoFluid(mesh, point) : (isLine ? isInBox : encloses(mesh, point)) && point;
  if (placed) return placed;
  const extent = spans.map(
    (span, axis) => `${'xy'[axis]} from ${span.map((end) => shorten(end * units.length)).join(' to ')}`,
  );
  const where = !isInBox
    ? `outside the domain, which has ${extent.join(' and ')}`
    : isCartesian(mesh)
      ? 'inside an obstacle'
      : 'in no cell of the mesh';
  throw new InputError(`[${given.join(', ')}] is ${where}. Move the probe into the fluid.`, path);
}
