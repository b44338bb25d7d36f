import type { Equation } from '../equations/equation.js';
import { fluxVaries } from '../equations/uniformity.js';
import { InputError, suggest } from '../errors.js';
import { fieldFunction } from '../expression/evaluate.js';
import { constant, isConstant, type Formula } from '../expression/formula.js';
import type { Scope } from '../expression/parse.js';
import { boundingBox } from '../mesh/geometry.js';
import type { ExactSolution } from '../solver/problem.js';
import { readVariables } from './definitions.js';
import { characteristicSolution } from './exact/characteristics.js';
import { readProfile, refuse, type Setting } from './exact/profile.js';
import { riemannSolution } from './exact/riemann.js';

const BUILT_IN = new Map([
  ['riemann', riemannSolution],
  ['characteristics', characteristicSolution],
]);

export const EXACT_NAMES: readonly string[] = [...BUILT_IN.keys()];

/**
 * The `exact` key as formulas, in the case's units. Where it gives every variable that it must, an optional one that it leaves out
 * and that starts as zero is taken to stay zero.
 */
export function readExact(
  value: unknown,
  equation: Equation,
  scope: Scope,
  initial: readonly Formula[],
): ExactSolution {
  const given = readVariables(value, equation, scope, ['exact']);
  const staysZero = (k: number): boolean =>
    equation.optional.includes(equation.primitives[k]) && isConstant(initial[k], 0);
  const isWhole = given.every((formula, k) => formula || staysZero(k));
  const formulas = given.map((formula) => formula ?? constant(0));
  const variables = given.flatMap((formula, k) => (formula || isWhole ? [k] : []));
  return { variables, formulas, evaluate: fieldFunction(formulas) };
}

/** The `exact` key as the name of a solver for the initial state. One that ceases to hold before the end is dropped. */
export function solveExactly(
  name: string,
  setting: Setting,
  warn: (message: string) => void,
): ExactSolution | undefined {
  const solver = BUILT_IN.get(name);
  if (!solver) {
    throw new InputError(`expected formulas by variable, or a solver. ${suggest(name, EXACT_NAMES)}`, ['exact']);
  }
  const { equation, mesh, hasSource, endTime } = setting;
  if (equation.tracers) {
    const { fluid, first } = equation.tracers;
    const alone = { ...fluid, diffusion: equation.diffusion };
    return solveExactly(name, { ...setting, equation: alone, initial: setting.initial.slice(0, first) }, warn);
  }
  const profile = readProfile(setting);
  const isDriven = hasSource || (equation.bathymetry && equation.bathymetry.kind !== 'number');
  if (isDriven || fluxVaries(equation, profile.at(profile.ends[0]), boundingBox(mesh), endTime)) {
    refuse(`${name} needs a law without sources whose flux depends on the state alone.`);
  }
  const solution = equation.diffusion ? 'it knows no diffusion' : solver(setting, profile);
  if (typeof solution === 'string') {
    warn(`No errors are reported, because exact: ${name} does not hold: ${solution}.`);
    return undefined;
  }
  return {
    variables: equation.primitives.map((_, k) => k),
    evaluate: (out, at, x, y, t) => out.set(solution(profile.axis === 0 ? x : y, t), at),
  };
}
