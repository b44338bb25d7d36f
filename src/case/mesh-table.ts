import type { MeshDefinition } from './mesh-definition.js';

const modules = import.meta.glob<{ definition?: MeshDefinition }>('./meshes/*.ts', { eager: true });

/** Every file in meshes/ that exports a `definition`. */
export const MESHES: readonly MeshDefinition[] = Object.values(modules).flatMap((module) => module.definition ?? []);
