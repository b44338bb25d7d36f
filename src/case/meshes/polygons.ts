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
      .enum(['dual', 'quadrilateral'])
      .default('dual')
      .describe('Polygons that are dual to the triangles (hexagons, mostly), or the cells of the grid themselves.'),
  },
  create(settings) {
    if (settings.shape === 'dual') return dualMesh(triangulate(settings));
    if (settings.staggered) throw new InputError('only the dual shape can be staggered.', ['mesh', 'staggered']);
    return quadrilaterals(checkedGrid(settings), settings);
  },
});
