import { z } from 'zod';
import { InputError } from '../../errors.js';
import { count, real } from '../../expression/keys.js';
import { dualMesh } from '../../mesh/dual.js';
import type { CartesianMesh, UnstructuredMesh } from '../../mesh/mesh.js';
import { staggeredTriangles, triangles } from '../../mesh/rectangle.js';
import { defineMesh } from '../mesh-definition.js';
import { createGrid, gridKeys } from './cartesian.js';

/** Keeps the tables of a mesh within 32-bit indices. */
const MOST_GRID_CELLS = 2 ** 25;

/** The keys that the triangle and polygon rectangles share. */
export const irregularKeys = {
  ...gridKeys,
  jitter: real(z.number().min(0).max(0.4))
    .default(0)
    .describe('How far each inner node moves at random, as a share of the cell size.'),
  seed: count(0).default(1).describe('Picks the random moves.'),
  staggered: z
    .boolean()
    .default(false)
    .describe('Shifts every other row of nodes by half a cell, for nearly equilateral triangles, 2·nx + 1 to a row.'),
};

type Settings = z.output<z.ZodObject<typeof irregularKeys>>;

export function checkedGrid(settings: Settings): CartesianMesh {
  if (settings.cells[0] * settings.cells[1] > MOST_GRID_CELLS) {
    throw new InputError(`this kind of mesh may have ${MOST_GRID_CELLS} cells at most.`, ['mesh', 'cells']);
  }
  return createGrid(settings);
}

export function triangulate(settings: Settings): UnstructuredMesh {
  if (settings.staggered && settings.obstacles.length > 0) {
    throw new InputError('staggered rows cannot follow obstacles. Leave out one of the two.', ['mesh', 'staggered']);
  }
  return (settings.staggered ? staggeredTriangles : triangles)(checkedGrid(settings), settings);
}

export const dualKey = z.boolean().default(false).describe('Solves on the polygons that are dual to the triangles.');

export const definition = defineMesh({
  type: 'triangles',
  summary: 'A rectangle of triangles, two to each cell of a grid',
  keys: { ...irregularKeys, dual: dualKey },
  create: (settings) => (settings.dual ? dualMesh(triangulate(settings)) : triangulate(settings)),
});
