import type { z } from 'zod';
import type { KeyPath } from '../errors.js';
import type { Formula } from '../expression/formula.js';
import type { FormulaText } from '../expression/keys.js';
import type { Scope } from '../expression/parse.js';
import type { Equation } from './equation.js';

export interface EquationContext {
  /** x, y, t, pi, the equation's numeric keys and the case's definitions. */
  readonly scope: Scope;
  readonly dimensions: 1 | 2;
  /** Visits the cells of the mesh, to check a formula on them. */
  forEachCentre(visit: (x: number, y: number) => void): void;
  /** Reads a formula in that scope. `path` starts below `equation`. */
  formula(text: FormulaText, path: KeyPath): Formula;
}

/** How a case file names and sets up an equation. Keys that hold a number become constants in formulas. */
export interface EquationDefinition<Keys extends z.ZodRawShape = z.ZodRawShape> {
  readonly type: string;
  readonly summary: string;
  readonly keys: Keys;
  /** Further constants for the formulas of the case. */
  constants?(settings: z.output<z.ZodObject<Keys>>): Readonly<Record<string, number>>;
  create(settings: z.output<z.ZodObject<Keys>>, context: EquationContext): Equation;
  /** Source terms that the settings imply, by conserved variable, as formulas of the primitive variables, x, y and t. */
  source?(settings: z.output<z.ZodObject<Keys>>, context: EquationContext): Record<string, Formula>;
  /** Names that the settings define for the formulas under `initial`, `exact` and `boundaries`. */
  fields?(settings: z.output<z.ZodObject<Keys>>, context: EquationContext): Scope;
  /** Names that the settings define for the formulas under `equation.source`. */
  names?(settings: z.output<z.ZodObject<Keys>>, context: EquationContext): Scope;
}

export function defineEquation<Keys extends z.ZodRawShape>(definition: EquationDefinition<Keys>): EquationDefinition {
  return definition as unknown as EquationDefinition;
}
