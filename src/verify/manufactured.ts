import { partialDerivative } from '../expression/differentiate.js';
import { call, constant, fold, variable, type Formula } from '../expression/formula.js';
import { BUILT_IN_CONSTANTS } from '../expression/keys.js';
import { parseFormula } from '../expression/parse.js';

/**
 * The method of manufactured solutions for a viscous gas or plasma. The equations are written out here once more, as
 * formulas, so that the check shares nothing with the solver's own.
 */

type Texts = Readonly<Record<string, string | number>>;

export interface Manufactured {
  /** The primitive variables, as formulas of x, y and t. With Bx it is MHD, and `dye` is a tracer. */
  readonly state: Texts;
  /** Any of viscosity, conductivity, resistivity and diffusivity. */
  readonly coefficients: Texts;
  /** Whether y is a radius. */
  readonly isAxisymmetric?: boolean;
}

const GAMMA = 1.4;
const AXES = ['x', 'y'];
const sum = (...terms: Formula[]): Formula => terms.reduce((total, term) => call('+', total, term));
const times = (...factors: (Formula | number)[]): Formula =>
  factors.reduce<Formula>((product, factor) => call('*', product, factor), constant(1));
const dot = (a: readonly Formula[], b: readonly Formula[]): Formula => sum(...a.map((each, k) => times(each, b[k])));

/** Formulas as the entries of `define`, and the name or the number of each. */
function asDefinitions(formulas: readonly Formula[]): { define: Record<string, string>; names: string[] } {
  const known = new Map<string, string>();
  const names = fold<string>(formulas, (node, operands) => {
    if (node.kind !== 'call') return node.kind === 'name' ? node.name : `(${node.value})`;
    const operation = node.operation === '?:' ? 'where' : node.operation;
    const text = /^\w/.test(operation)
      ? `${operation === 'negate' ? '-' : operation}(${operands.join(', ')})`
      : operands.join(` ${operation} `);
    if (!known.has(text)) known.set(text, `m${known.size}`);
    return known.get(text)!;
  });
  return { define: Object.fromEntries([...known].map(([text, name]) => [name, text])), names };
}

/** ∂U/∂t + div F by conserved variable. */
function residuals({ state, coefficients, isAxisymmetric }: Manufactured): Record<string, Formula> {
  const scope = new Map([...BUILT_IN_CONSTANTS, ...['x', 'y', 't'].map((name) => [name, variable(name)] as const)]);
  const read = (from: Texts, ...keys: string[]): Formula[] => keys.map((key) => parseFormula(from[key] ?? 0, scope));
  for (const name of Object.keys(state)) scope.set(name, read(state, name)[0]);
  const [[rho, p, dye], v, b] = [
    read(state, 'rho', 'p', 'dye'),
    read(state, 'u', 'v', 'w'),
    read(state, 'Bx', 'By', 'Bz'),
  ];
  scope.set('T', call('/', p, rho));
  const [mu, kappa, eta, spread] = read(coefficients, 'viscosity', 'conductivity', 'resistivity', 'diffusivity');
  const slope = (of: Formula, axis: number): Formula => (axis < 2 ? partialDerivative(of, AXES[axis]) : constant(0));
  const overRadius = (of: Formula): Formula =>
    isAxisymmetric
      ? call('?:', call('>', variable('y'), 1e-6), call('/', of, variable('y')), slope(of, 1))
      : constant(0);
  const divergence = (flux: (axis: number) => Formula): Formula =>
    sum(slope(flux(0), 0), slope(flux(1), 1), overRadius(flux(1)));
  const residual = (amount: Formula, flux: (axis: number) => Formula): Formula =>
    sum(partialDerivative(amount, 't'), divergence(flux));

  const total = sum(p, times(0.5, dot(b, b)));
  const isotropic = sum(
    total,
    times(
      2 / 3,
      mu,
      divergence((axis) => v[axis]),
    ),
  );
  const pushes = [0, 1].map((i) =>
    v.map((_, j) =>
      sum(i === j ? isotropic : constant(0), times(-1, b[i], b[j]), times(-1, mu, sum(slope(v[j], i), slope(v[i], j)))),
    ),
  );
  const leaks = [0, 1].map((i) => b.map((_, j) => times(eta, call('-', slope(b[i], j), slope(b[j], i)))));
  const energy = sum(times(1 / (GAMMA - 1), p), times(0.5, rho, dot(v, v)), times(0.5, dot(b, b)));
  const momenta = v.map((own, j) => residual(times(rho, own), (i) => sum(times(rho, v[i], own), pushes[i][j])));
  const hoop = overRadius(call('-', times(2, mu, overRadius(v[1])), isotropic));
  const fields = b.map((own, j) => residual(own, (i) => sum(times(v[i], own), times(-1, b[i], v[j]), leaks[i][j])));
  return {
    rho: residual(rho, (i) => times(rho, v[i])),
    rhou: momenta[0],
    rhov: sum(momenta[1], hoop),
    E: residual(energy, (i) =>
      sum(times(energy, v[i]), dot(pushes[i], v), dot(leaks[i], b), times(-1, kappa, slope(scope.get('T')!, i))),
    ),
    ...('Bx' in state && { rhow: momenta[2], Bx: fields[0], By: fields[1], Bz: fields[2] }),
    ...('dye' in state && {
      rhodye: residual(times(rho, dye), (i) => times(rho, call('-', times(dye, v[i]), times(spread, slope(dye, i))))),
    }),
  };
}

/** The keys `equation`, `define`, `initial` and `exact` of a case whose solution is the given one. */
export function manufacture(solution: Manufactured): Record<string, unknown> {
  const { state, coefficients } = solution;
  const sources = residuals(solution);
  const { define, names } = asDefinitions(Object.values(sources));
  const equation = {
    type: 'Bx' in state ? 'mhd' : 'euler',
    gamma: GAMMA,
    ...coefficients,
    ...('dye' in state && { tracers: ['dye'] }),
    source: Object.fromEntries(Object.keys(sources).map((name, k) => [name, names[k]])),
  };
  return { equation, define, initial: state, exact: state };
}
