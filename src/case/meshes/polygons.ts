import { z } from 'zod';
import { InputError } from '../../errors.js';
import { dualMesh } from '../../mesh/dual.js';
import { quadrilaterals } from '../../mesh/rectangle.js';
import { defineMesh } from '../mesh-definition.js';
import { checkedGrid, irregularKeys, triangulate } from './triangles.js';

export const definition = defineMesh({
  type: 'polygons',
  summary: 'A rectangle of polygons: one about each node of the triangles, or the cells of a grid',
  keys: {
    ...irregularKeys,
    shape: z
      .enum(['dual', 'quadrilateral', 'triangle'])
      .default('dual')
      .describe(
        'The dual of the triangles (hexagons, mostly), the cells of the grid, or triangles that are solved as polygons.',
      ),
  },
  create(settings) {
    if (settings.shape === 'dual') return dualMesh(triangulate(settings));
    if (settings.shape === 'triangle') return { ...triangulate(settings), kind: 'polygons' };
    if (settings.staggered) throw new InputError('quadrilaterals cannot be staggered.', ['mesh', 'staggered']);
    return quadrilaterals(checkedGrid(settings), settings);
  },
});
