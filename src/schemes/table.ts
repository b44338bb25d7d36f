import type { SchemeDefinition } from './definition.js';

const modules = import.meta.glob<{ schemes: SchemeDefinition[] }>('./**/scheme.ts', { eager: true });

/** The rows that each family exports from its `scheme.ts`. */
export const SCHEMES: readonly SchemeDefinition[] = Object.values(modules).flatMap((module) => module.schemes);
