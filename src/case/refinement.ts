import { z } from 'zod';
import { InputError } from '../errors.js';
import { count, formulaText, interval } from '../expression/keys.js';
import type { CartesianMesh, Interval, Refinement, Region } from '../mesh/mesh.js';

/** In the order of preference. Half a patch must hold the three rings of ghost cells. */
const PATCH_SIZES = [16, 20, 24, 18, 14, 12, 10, 8];
/** Beyond this f32 cannot tell the nodes of a cell apart. */
const MOST_CELLS_ACROSS = 2 ** 22;

const region = z.strictObject({
  x: interval().optional().describe('Its extent along x; without it, the whole domain.'),
  y: interval().optional().describe('Its extent along y.'),
  where: formulaText.optional().describe('A formula of x and y that holds in it.'),
  level: count().optional().describe('Its level; without it, the finest.'),
});

export const refineKey = z
  .strictObject({
    levels: count(0).describe('How often cells may be halved.'),
    criterion: formulaText
      .optional()
      .describe('A formula that holds in cells that are too coarse: roughness > 1, or false if there are regions.'),
    regions: z.array(region).default([]).describe('Parts that are always refined.'),
    patch: count(8)
      .refine((cells) => cells % 2 === 0 && cells <= 64, 'a patch has an even number of cells a side, from 8 to 64.')
      .optional()
      .describe('The cells along a side of a patch: 16, or a size near it that divides mesh.cells.'),
    every: count()
      .optional()
      .describe('The steps between regrids; without it, as many as a wave takes to cross a quarter of a patch.'),
  })
  .optional()
  .describe('Makes the grid adaptive, such as { levels: 3 }. `cells` is then its coarsest level.');

type Settings = NonNullable<z.output<typeof refineKey>>;

function choosePatch(given: number | undefined, cells: readonly number[]): number {
  const sizes = given ? [given] : PATCH_SIZES;
  const patch = sizes.find((size) => cells.every((along) => along % size === 0));
  if (patch) return patch;
  const [size] = sizes;
  const nearest = cells.map((along) => size * Math.max(Math.round(along / size), 1));
  throw new InputError(
    `${cells.join(' × ')} cells do not divide into patches of ${size} × ${size}. ` +
      `The nearest that do are [${nearest.join(', ')}].`,
    ['mesh', 'cells'],
  );
}

export function createRefinement(settings: Settings, grid: CartesianMesh): Refinement {
  const { levels, regions, every } = settings;
  const mostLevels = Math.max(Math.floor(Math.log2(MOST_CELLS_ACROSS / Math.max(...grid.cells))), 0);
  if (levels > mostLevels) {
    throw new InputError(`this grid can be refined ${mostLevels} times at most.`, ['mesh', 'refine', 'levels']);
  }
  const readRegion = ({ where, level = levels, ...box }: Settings['regions'][number], index: number): Region => {
    const [x, y] = (['x', 'y'] as const).map((axis): Interval => {
      const [low, high] = grid[axis];
      const [start, end] = (box[axis] ?? grid[axis]).map((place) => (place - low) / (high - low));
      if (start < 1 && end > 0) return [start, end];
      const path = ['mesh', 'refine', 'regions', index, axis];
      throw new InputError(`this region lies outside the domain, whose ${axis} runs from ${low} to ${high}.`, path);
    });
    return { x, y, where, level: Math.min(level, levels) };
  };
  return {
    levels,
    every,
    patch: choosePatch(settings.patch, grid.cells),
    regions: regions.map(readRegion),
    criterion: settings.criterion ?? (regions.length === 0 && 'roughness > 1'),
  };
}
