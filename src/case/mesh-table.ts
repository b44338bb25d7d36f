import { z } from 'zod';
import type { MeshDefinition } from './mesh-definition.js';

const axisymmetric = z
  .boolean()
  .optional()
  .describe('Turns the mesh about the x axis, so that y is the radius. For euler. Totals are then over the volume.');

const withSharedKeys = (row: MeshDefinition): MeshDefinition =>
  row.type === 'line' ? row : { ...row, keys: { ...row.keys, axisymmetric } };

const modules = import.meta.glob<{ definition?: MeshDefinition }>('./meshes/*.ts', { eager: true });

/** Every file in meshes/ that exports a `definition`. */
export const MESHES: readonly MeshDefinition[] = Object.values(modules)
  .flatMap((module) => module.definition ?? [])
  .map(withSharedKeys);
