import type { z } from 'zod';
import type { Mesh } from '../mesh/mesh.js';
import type { FileReader } from './source.js';

export interface MeshContext {
  readonly readFile: FileReader;
  /** The keys of `boundaries`, as they are typed. */
  readonly namedBoundaries?: readonly string[];
  warn(message: string): void;
}

/** How a case file names and sets up a mesh, in the case's units. A mesh with `file` and no `type` has the type `file`. */
export interface MeshDefinition<Keys extends z.ZodRawShape = z.ZodRawShape> {
  readonly type: string;
  readonly summary: string;
  readonly keys: Keys;
  create(settings: z.output<z.ZodObject<Keys>>, context: MeshContext): Mesh;
}

export function defineMesh<Keys extends z.ZodRawShape>(definition: MeshDefinition<Keys>): MeshDefinition {
  return definition as unknown as MeshDefinition;
}
