import type { EquationDefinition } from './definition.js';

const modules = import.meta.glob<{ definition?: EquationDefinition }>(['./*.ts', '!./table.ts'], { eager: true });

/** Every file of this folder that exports a `definition`. */
export const EQUATIONS: readonly EquationDefinition[] = Object.values(modules).flatMap(
  (module) => module.definition ?? [],
);
