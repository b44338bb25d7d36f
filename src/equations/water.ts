import { InputError } from '../errors.js';
import { dependsOn, type Formula } from '../expression/formula.js';
import { formulaText, positiveReal, type FormulaText } from '../expression/keys.js';
import type { EquationContext } from './definition.js';

/** The keys of every equation for a layer of water over a bed. */
export const waterKeys = {
  g: positiveReal().default(9.81).describe('The acceleration of gravity.'),
  bathymetry: formulaText.optional().describe('The height of the bed, as a formula of x and y. It is flat if omitted.'),
};

export function readBathymetry(text: FormulaText | undefined, context: EquationContext): Formula | undefined {
  if (text === undefined) return undefined;
  const bed = context.formula(text, ['bathymetry']);
  if (!dependsOn([bed], 't')) return bed;
  throw new InputError('the bed cannot move. Give a formula of x and y alone.', ['equation', 'bathymetry']);
}
