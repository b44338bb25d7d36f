import { z } from 'zod';
import { MAX_STATE_SIZE } from '../../shaders/equations/state.wgsl.js';
import { InputError, suggest, type KeyPath } from '../errors.js';
import { withDefinitions } from '../expression/definitions.js';
import { partialDerivative } from '../expression/differentiate.js';
import { SITE_NAMES } from '../expression/evaluate.js';
import { call, constant, dependsOn, variable, type Formula } from '../expression/formula.js';
import { formulaText, real, type FormulaText } from '../expression/keys.js';
import { checkName } from '../expression/names.js';
import { parseFormula, type Scope } from '../expression/parse.js';
import { withoutRandom } from '../expression/random.js';
import { customEquation } from './custom-equation.js';
import { NORMAL, type CustomLaw } from './custom-law.js';
import { defineEquation, type EquationContext } from './definition.js';
import { diffusivityKeys } from './diffusion-keys.js';

/** A variable's name becomes a key of a boundary, of the summary, and a column beside `area`. */
const UNFIT_FOR_VARIABLES = ['type', 'where', 'area', ...Object.getOwnPropertyNames(Object.prototype)];

const formulaList = z.union([formulaText, z.array(formulaText)], { error: 'expected a list of formulas in [ ].' });

const keys = {
  variables: z.array(z.string()).min(1).max(MAX_STATE_SIZE).describe('The names of the conserved variables.'),
  parameters: z.record(z.string(), real()).optional().describe('Named numbers, for every formula of the case.'),
  define: z
    .record(z.string(), formulaText)
    .optional()
    .describe('Named formulas of the variables, for the other keys of the equation.'),
  flux: z
    .strictObject({ x: formulaList, y: formulaList.optional() })
    .describe('The flux of each variable along x and along y. A line needs no y.'),
  speed: z
    .strictObject({ x: formulaText, y: formulaText.optional() })
    .describe('A bound on the size of every wave speed along x and along y. A line needs no y.'),
  positive: z
    .array(z.string())
    .max(4)
    .optional()
    .describe('Up to four concave formulas of the variables that must stay positive. Limiters watch these.'),
  vectors: z
    .record(z.string(), z.array(z.string()).min(1).max(3))
    .optional()
    .describe('Variables that form vectors, as in { momentum: [mx, my] }. Walls reflect them; they default to zero.'),
  mirror: formulaList
    .optional()
    .describe('The image of each variable in a wall with the unit normal nx, ny, where reflecting vectors is not it.'),
  ...diffusivityKeys,
};

type Settings = z.output<z.ZodObject<typeof keys>>;

const at = (...path: KeyPath): KeyPath => ['equation', ...path];

const readFormula = (text: FormulaText, scope: Scope, path: KeyPath): Formula =>
  withoutRandom(parseFormula(text, scope, path), path);

/** The case's names, then the variables, then the equation's own definitions. */
function readScope({ variables, parameters = {}, define = {} }: Settings, context: EquationContext): Scope {
  const scope = new Map(context.scope);
  for (const name of Object.keys(parameters)) checkName(name, at('parameters', name), variables);
  for (const [k, name] of variables.entries()) {
    checkName(name, at('variables', k), [...UNFIT_FOR_VARIABLES, ...variables.slice(0, k)]);
    scope.set(name, variable(name));
  }
  const definitions = Object.entries(define).map(([name, text]) => ({ name, text, path: at('define', name) }));
  for (const { name, path } of definitions) checkName(name, path, variables);
  return withDefinitions(scope, definitions);
}

function readPerVariable(
  texts: FormulaText | FormulaText[],
  variables: readonly string[],
  scope: Scope,
  path: KeyPath,
): Formula[] {
  const list = [texts].flat();
  if (list.length === variables.length) return list.map((text, k) => readFormula(text, scope, [...path, k]));
  const hint = list.length > variables.length ? ' Put a formula that holds a comma in quotes.' : '';
  throw new InputError(`give one formula for each of ${variables.join(', ')}; there are ${list.length}.${hint}`, path);
}

function checkVectors({ variables, vectors = {} }: Settings): void {
  const seen = new Set<string>();
  for (const [name, components] of Object.entries(vectors)) {
    checkName(name, at('vectors', name), variables);
    for (const [k, component] of components.entries()) {
      const path = at('vectors', name, k);
      if (!variables.includes(component)) {
        throw new InputError(`unknown variable "${component}". ${suggest(component, variables)}`, path);
      }
      if (seen.has(component)) throw new InputError(`${component} is a component already. Name it once.`, path);
      seen.add(component);
    }
  }
}

function reflectVectors({ variables, vectors = {} }: Settings): Formula[] | undefined {
  const images = new Map<string, Formula>();
  const normal = NORMAL.map(variable);
  for (const components of Object.values(vectors)) {
    const inPlane = components.slice(0, 2);
    const along = inPlane.map((name, k) => call('*', variable(name), normal[k])).reduce((a, b) => call('+', a, b));
    for (const [k, name] of inPlane.entries()) {
      images.set(name, call('-', variable(name), call('*', call('*', 2, along), normal[k])));
    }
  }
  return images.size > 0 ? variables.map((name) => images.get(name) ?? variable(name)) : undefined;
}

function readMirror(settings: Settings, scope: Scope): Formula[] | undefined {
  const { variables, mirror } = settings;
  if (mirror === undefined) return reflectVectors(settings);
  const withNormal = new Map([['nx', variable(NORMAL[0])], ['ny', variable(NORMAL[1])], ...scope]);
  const images = readPerVariable(mirror, variables, withNormal, at('mirror'));
  const crooked = images.findIndex((image) => {
    const slopes = variables.map((name) => partialDerivative(image, name));
    return dependsOn(slopes, ...variables) || dependsOn([image], ...SITE_NAMES);
  });
  if (crooked < 0) return images;
  throw new InputError('an image must be linear in the variables, and free of x, y and t.', at('mirror', crooked));
}

function readPositive({ variables, positive = [] }: Settings, scope: Scope): CustomLaw['positive'] {
  return positive.map((text, k) => {
    const formula = readFormula(text, scope, at('positive', k));
    if (formula.kind === 'call' && ['<', '<=', '>', '>='].includes(formula.operation)) {
      throw new InputError(
        'give the quantity, not a comparison: rho for rho > 0, 1 - rho for rho < 1.',
        at('positive', k),
      );
    }
    if (dependsOn([formula], ...SITE_NAMES) || !dependsOn([formula], ...variables)) {
      throw new InputError('this must be a formula of the variables, without x, y and t.', at('positive', k));
    }
    return { name: text.trim(), formula };
  });
}

function readLaw(settings: Settings, context: EquationContext): CustomLaw {
  const { variables, flux, speed, vectors = {} } = settings;
  const scope = readScope(settings, context);
  checkVectors(settings);
  for (const key of ['flux', 'speed'] as const) {
    if (context.dimensions === 1 || settings[key].y !== undefined) continue;
    throw new InputError(
      'y is missing, and this mesh has two dimensions. Give 0 where nothing moves along y.',
      at(key),
    );
  }
  const readFlux = (axis: 'x' | 'y'): Formula[] =>
    readPerVariable(flux[axis] ?? variables.map(() => 0), variables, scope, at('flux', axis));
  const readSpeed = (axis: 'x' | 'y'): Formula =>
    speed[axis] === undefined ? constant(0) : readFormula(speed[axis], scope, at('speed', axis));
  return {
    variables,
    vectors,
    flux: [readFlux('x'), readFlux('y')],
    speed: [readSpeed('x'), readSpeed('y')],
    positive: readPositive(settings, scope),
    mirror: readMirror(settings, scope),
  };
}

export const definition = defineEquation({
  type: 'custom',
  summary: 'A conservation law of your own, typed as formulas',
  keys,
  constants: ({ parameters }) => parameters ?? {},
  create: (settings, context) => customEquation(readLaw(settings, context)),
  names: readScope,
});
