import { InputError, suggest, type KeyPath } from '../errors.js';
import { call, isConstant, variable, type Formula } from '../expression/formula.js';
import { VARIABLE_WORDS } from '../expression/names.js';
import { slopeName } from '../solver/gauges.js';
import type { Problem } from '../solver/problem.js';
import { matchName } from '../spelling.js';

/** A quantity that pictures and the app can show. */
export interface Field {
  readonly name: string;
  readonly label: string;
  /** In solver units. It may use the primitive variables, their `slopeName`s, x, y, t, `LIMITED` and `LEVEL`. */
  readonly formula: Formula;
  /** What the formula is multiplied by to give the case's units. */
  readonly unit: number;
  /** Whether zero is its natural middle. */
  readonly signed: boolean;
  /** The colour map that suits it. */
  readonly colours: 'viridis' | 'inferno' | 'blue-red' | 'schlieren';
}

/** The names that no variable of a user can have: a derivative, 1 in a limited cell, and the refinement level. */
export { slopeName };
export const LIMITED = 'is limited';
export const LEVEL = 'refinement level';
/** Only pictures on the host have these two. */
export const POTENTIAL = 'vector potential';
export const EDGE_DIVERGENCE = 'edge divergence';

const LABELS: Readonly<Record<string, string>> = {
  rho: 'Density',
  u: 'Velocity x',
  v: 'Velocity y',
  w: 'Velocity z',
  p: 'Pressure',
  h: 'Depth',
  Bx: 'Magnetic field x',
  By: 'Magnetic field y',
  Bz: 'Magnetic field z',
};

const slope = (name: string, axis: 'x' | 'y'): Formula => variable(slopeName(name, axis));
const squaredLength = (parts: readonly Formula[]): Formula =>
  parts.map((part) => call('*', part, part)).reduce((sum, square) => call('+', sum, square));
const length = (parts: readonly Formula[]): Formula => call('sqrt', squaredLength(parts));

/** The primitive variables of a problem, then what follows from them. */
export function fieldsOf({ equation, units, mesh, gasConstant, ownFields = [] }: Problem): Field[] {
  const { primitives, vectors, parameters, bathymetry } = equation;
  const has = (...names: string[]): boolean => names.every((name) => primitives.includes(name));
  const unitOf = (name: string): number => units.primitive[primitives.indexOf(name)];
  const fields: Field[] = [];
  const add = (name: string, label: string, formula: Formula, unit: number, colours: Field['colours'] = 'viridis') => {
    if (fields.some((field) => field.name === name)) return;
    fields.push({ name, label, formula, unit, colours, signed: colours === 'blue-red' });
  };

  const isBuiltIn = equation.type !== 'custom';
  for (const name of primitives) add(name, (isBuiltIn && LABELS[name]) || name, variable(name), unitOf(name));
  for (const { name, formula } of ownFields) add(name, name, formula, 1);
  if (vectors.velocity) {
    const [u, v] = vectors.velocity;
    const speed = length(vectors.velocity.map(variable));
    const over = (squaredSpeed: Formula): Formula => call('/', speed, call('sqrt', call('max', squaredSpeed, 1e-30)));
    add('speed', 'Speed', speed, unitOf(u));
    if (parameters.gamma && has('rho', 'p')) {
      add('mach', 'Mach number', over(call('/', call('*', parameters.gamma, variable('p')), variable('rho'))), 1);
    }
    if (parameters.g && has('h')) {
      const gravity = has('theta') ? call('*', parameters.g, variable('theta')) : parameters.g;
      add('froude', 'Froude number', over(call('*', gravity, variable('h'))), 1);
    }
    if (v) add('vorticity', 'Vorticity', call('-', slope(v, 'x'), slope(u, 'y')), unitOf(u) / units.length, 'blue-red');
  }
  if (gasConstant) {
    const unit = unitOf('p') / (unitOf('rho') * gasConstant);
    add('T', 'Temperature', call('/', variable('p'), variable('rho')), unit, 'inferno');
  }
  if (bathymetry && has('h') && !isConstant(bathymetry, 0)) {
    add('surface', 'Surface height', call('+', variable('h'), bathymetry), unitOf('h'));
  }
  if (has('Bx', 'By', 'Bz')) {
    const [unit, field] = [unitOf('Bx'), ['Bx', 'By', 'Bz'].map(variable)];
    add('magnetic-pressure', 'Magnetic pressure', call('*', 0.5, squaredLength(field)), unit ** 2, 'inferno');
    add('current', 'Current density', call('-', slope('By', 'x'), slope('Bx', 'y')), unit / units.length, 'blue-red');
    add('div-b', 'Divergence of B', call('+', slope('Bx', 'x'), slope('By', 'y')), unit / units.length, 'blue-red');
  }
  const [first] = primitives;
  const steepness = length([slope(first, 'x'), slope(first, 'y')]);
  add('schlieren', 'Schlieren', steepness, unitOf(first) / units.length, 'schlieren');
  add('limited', 'Limited cells', variable(LIMITED), 1, 'inferno');
  if (mesh.kind === 'adaptive') add('level', 'Refinement level', variable(LEVEL), 1);
  return fields;
}

/** Those, and the fields that follow from the magnetic flux through the edges. */
export function pictureFieldsOf(problem: Problem): Field[] {
  const { equation, units, mesh } = problem;
  if (!equation.divergence || mesh.kind === 'line') return fieldsOf(problem);
  const unit = units.primitive[equation.divergence.component];
  return [
    ...fieldsOf(problem),
    {
      name: 'Az',
      label: 'Vector potential',
      formula: variable(POTENTIAL),
      unit: unit * units.length,
      signed: false,
      colours: 'viridis',
    },
    {
      name: 'edge-div-b',
      label: 'Divergence of B on the edges',
      formula: variable(EDGE_DIVERGENCE),
      unit: unit / units.length,
      signed: true,
      colours: 'blue-red',
    },
  ];
}

/** The field of a name, or the first. */
export function findField(
  problem: Problem,
  name?: string,
  path: KeyPath = [],
  fields: readonly Field[] = fieldsOf(problem),
): Field {
  if (name === undefined) return fields[0];
  const names = fields.map((field) => field.name);
  const plain = matchName(name, names, {
    ...VARIABLE_WORDS,
    T: 'temperature',
    mach: 'machnumber',
    froude: 'froudenumber',
  });
  if (plain !== undefined) return fields[names.indexOf(plain)];
  throw new InputError(`${problem.equation.type} has no field "${name}". ${suggest(name, names)}`, path);
}
