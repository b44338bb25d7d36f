import { z } from 'zod';
import { withConstants } from '../expression/keys.js';
import type { Scope } from '../expression/parse.js';
import type { Mesh } from '../mesh/mesh.js';
import type { MeshContext } from './mesh-definition.js';
import { MESHES } from './mesh-table.js';
import { chooseType, readKeys, readTyped, typesOf } from './read-keys.js';
import { isMeshFile } from './tidy.js';

/** 64*32 may be meant as two counts, so only a number or a name stands for both. */
const isOneCount = (cells: unknown): boolean =>
  typeof cells === 'number' || (typeof cells === 'string' && /^(\d+|[\p{L}_][\p{L}\p{N}_]*)$/u.test(cells));

/** The `mesh` key: the mesh in the case's units, and its settings with their defaults. */
export function readMeshKey(
  value: unknown,
  constants: Scope,
  context: MeshContext,
): { mesh: Mesh; settings: Record<string, unknown> } {
  const given = readTyped(isMeshFile(value) ? { file: value } : value, typesOf(MESHES), ['mesh'], ['file', 'cells']);
  const row = chooseType(MESHES, { type: 'file' in given ? 'file' : undefined, ...given }, ['mesh']);
  if (row.keys.cells instanceof z.ZodTuple && isOneCount(given.cells)) given.cells = [given.cells, given.cells];
  const keys = { type: z.string().optional(), ...row.keys };
  const settings = withConstants(constants, () => readKeys(keys, given, ['mesh']));
  return { mesh: withConstants(constants, () => row.create(settings, context)), settings };
}
