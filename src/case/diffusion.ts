import type { EquationDefinition } from '../equations/definition.js';
import type { DiffusionSettings } from '../equations/diffusion-keys.js';
import { WARMTH, withDiffusion } from '../equations/diffusion.js';
import type { Equation } from '../equations/equation.js';
import { InputError } from '../errors.js';
import { scalarFunction, SITE_NAMES } from '../expression/evaluate.js';
import { call, constant, dependsOn, substitute, variable, type Formula } from '../expression/formula.js';
import type { Scope } from '../expression/parse.js';
import { withoutRandom } from '../expression/random.js';
import { forEachCentre } from '../mesh/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import { readFormula, withVariables } from './definitions.js';
import { describePlace, shorten } from './states.js';

const USUAL_PRANDTL = 0.72;
/** Of a larger grid, evenly spread rows are checked. */
const MOST_CHECKED = 2 ** 18;
const KEYS = ['viscosity', 'prandtl', 'conductivity', 'resistivity', 'diffusivity'] as const;

/** R in the case's units, for an equation that has a temperature. */
export const gasConstantOf = ({ keys }: EquationDefinition, settings: DiffusionSettings): number | undefined =>
  'gasConstant' in keys ? (settings.gasConstant ?? 1) : undefined;

/** A scope that has the primitive variables, with T too unless the case has defined that name. */
export function withTemperature(scope: Scope, gasConstant?: number): Scope {
  if (gasConstant === undefined) return scope;
  return new Map([['T', call('/', variable('p'), call('*', variable('rho'), gasConstant))], ...scope]);
}

interface Setting {
  readonly settings: DiffusionSettings;
  readonly gasConstant?: number;
  readonly scope: Scope;
  readonly mesh: Mesh;
  readonly initial: readonly Formula[];
  warn(message: string): void;
}

/** Refuses a coefficient that is negative or not finite anywhere in the initial state. */
function checkCoefficient(key: string, formula: Formula, { primitives }: Equation, { mesh, initial }: Setting): void {
  const [atStart] = substitute([formula], new Map(primitives.map((name, k) => [name, initial[k]])));
  const valueAt = scalarFunction(atStart);
  const varies = dependsOn([atStart], ...SITE_NAMES);
  const check = (x: number, y: number): void => {
    const value = valueAt(x, y, 0);
    if (value < Infinity && (key === 'prandtl' ? value > 0 : value >= 0)) return;
    const advice =
      key === 'prandtl'
        ? 'Give a finite, positive number. For no heat conduction, write conductivity: 0 instead.'
        : 'Give a finite value that is zero or more everywhere.';
    const place = varies ? ` at ${describePlace(x, y)}` : '';
    throw new InputError(`it is ${shorten(value)}${place}. ${advice}`, ['equation', key]);
  };
  if (varies) forEachCentre(mesh, check, MOST_CHECKED);
  else check(0, 0);
}

/** The equation with the diffusion that its keys ask for. */
export function readDiffusion(equation: Equation, setting: Setting): Equation {
  const { settings, gasConstant, warn } = setting;
  const scope = withTemperature(withVariables(setting.scope, equation.primitives), gasConstant);
  const [viscosity, prandtl, conductivity, resistivity, diffusivity] = KEYS.map((key) => {
    if (settings[key] === undefined) return constant(key === 'prandtl' ? USUAL_PRANDTL : 0);
    const path = ['equation', key];
    const formula = withoutRandom(readFormula(settings[key], scope, path), path);
    checkCoefficient(key, formula, equation, setting);
    if (gasConstant === undefined) return formula;
    return substitute([formula], new Map([['p', call('*', variable(WARMTH), variable('rho'))]]))[0];
  });
  if (settings.prandtl !== undefined && settings.conductivity !== undefined) {
    throw new InputError('prandtl is given too. Keep one of the two.', ['equation', 'conductivity']);
  }
  if (settings.prandtl !== undefined && settings.viscosity === undefined) {
    warn('equation.prandtl has no effect without equation.viscosity. For heat conduction alone, give conductivity.');
  }
  if (settings.diffusivity !== undefined && equation.size > 1 && !equation.tracers) {
    const problem =
      equation.type === 'custom'
        ? 'it applies to an equation of one variable. Remove it.'
        : `it spreads tracers, and there are none. Name some under equation.tracers${gasConstant ? ', or give viscosity' : ''}.`;
    throw new InputError(problem, ['equation', 'diffusivity']);
  }
  const { gamma } = equation.parameters;
  const forWarmth =
    gasConstant === undefined || settings.conductivity !== undefined
      ? call('/', conductivity, gasConstant ?? 1)
      : call('*', viscosity, call('/', gamma / (gamma - 1), prandtl));
  return withDiffusion(equation, { viscosity, conductivity: forWarmth, resistivity, diffusivity });
}
