import { z } from 'zod';
import { readMesh } from '../../mesh/readers/read-mesh.js';
import { matchName } from '../../spelling.js';
import { defineMesh } from '../mesh-definition.js';
import { dualKey } from './triangles.js';

export const definition = defineMesh({
  type: 'file',
  summary: 'A mesh from Gmsh, SU2 or Triangle',
  keys: {
    file: z.string().min(1).describe('A .msh, .su2, .node or .ele file. The path starts at the case file.'),
    quadrilaterals: z
      .enum(['split', 'keep'])
      .default('split')
      .describe('Whether quadrilaterals are split into triangles, or solved as they are, as polygons.'),
    dual: dualKey,
  },
  create({ file, quadrilaterals, dual }, { readFile, warn, namedBoundaries = [] }) {
    const isPlate = (names: readonly string[]): boolean => namedBoundaries.some((key) => matchName(key, names));
    const { mesh, notices } = readMesh(file, readFile, { quadrilaterals, dual, isPlate });
    for (const notice of notices) warn(`${file}: ${notice}`);
    return mesh;
  },
});
