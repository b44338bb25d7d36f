import { z } from 'zod';
import { InputError, type KeyPath } from '../../errors.js';
import { count, interval, presentConstants } from '../../expression/keys.js';
import { gridLine, type CartesianMesh, type Interval } from '../../mesh/mesh.js';
import { defineMesh } from '../mesh-definition.js';
import { withShapes } from '../obstacles.js';
import { createRefinement, refineKey } from '../refinement.js';

export const MOST_CELLS = 2 ** 30;

/** The keys of every mesh that fills a rectangle. */
export const rectangleKeys = {
  x: interval().describe('The left and the right end.'),
  y: interval().describe('The bottom and the top end.'),
  cells: z
    .tuple([count(), count()])
    .refine(([nx, ny]) => nx * ny <= MOST_CELLS, `a mesh may have ${MOST_CELLS} cells at most.`)
    .describe('The number of cells along x and along y.'),
};

function gridLines(ends: Interval, domain: Interval, cells: number, path: KeyPath): Interval {
  const [low, high] = ends.map((end) => {
    const exact = ((end - domain[0]) / (domain[1] - domain[0])) * cells;
    const line = Math.min(Math.max(Math.round(exact), 0), cells);
    if (Math.abs(exact - line) < 1e-4 || exact < 0 || exact > cells) return line;
    const nearest = Number(gridLine(domain, cells, line).toPrecision(10));
    throw new InputError(`${end} is not on a grid line. The nearest is ${nearest}; or change mesh.cells.`, path);
  });
  if (low === high) throw new InputError('this obstacle covers no cell. Move it into the domain.', path);
  return [low, high];
}

export const gridKeys = {
  ...rectangleKeys,
  obstacles: z
    .array(
      z.union([z.strictObject({ x: interval(), y: interval() }), z.string()], {
        error: 'expected a box { x: [a, b], y: [c, d] } or a formula.',
      }),
    )
    .default([])
    .describe(
      'Solid boxes { x: [a, b], y: [c, d] } whose sides lie on grid lines, or formulas that hold at the centres of solid cells.',
    ),
};

export function createGrid({ x, y, cells, obstacles }: z.output<z.ZodObject<typeof gridKeys>>): CartesianMesh {
  const grid: CartesianMesh = {
    kind: 'cartesian',
    x,
    y,
    cells,
    obstacles: obstacles.flatMap((box, k) =>
      typeof box === 'string'
        ? []
        : {
            i: gridLines(box.x, x, cells[0], ['mesh', 'obstacles', k, 'x']),
            j: gridLines(box.y, y, cells[1], ['mesh', 'obstacles', k, 'y']),
          },
    ),
  };
  return withShapes(grid, obstacles, presentConstants());
}

export const definition = defineMesh({
  type: 'cartesian',
  summary: 'A grid on a rectangle, uniform or adaptive',
  keys: { ...gridKeys, refine: refineKey },
  create({ refine, ...settings }) {
    const grid = createGrid(settings);
    return refine ? { ...grid, kind: 'adaptive', refine: createRefinement(refine, grid) } : grid;
  },
});
