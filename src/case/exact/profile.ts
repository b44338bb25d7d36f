import type { Equation } from '../../equations/equation.js';
import { InputError } from '../../errors.js';
import { fieldFunction } from '../../expression/evaluate.js';
import { dependsOn, type Formula } from '../../expression/formula.js';
import { boundingBox } from '../../mesh/geometry.js';
import { SIDES, type Interval, type Mesh } from '../../mesh/mesh.js';
import { PERIODIC } from '../../numerics/boundaries/kind.js';
import { kindNamed } from '../../numerics/boundaries/table.js';
import type { BoundaryRule } from '../../solver/problem.js';

/** What a built-in exact solution needs to know of a case, in the case's units. */
export interface Setting {
  readonly equation: Equation;
  readonly mesh: Mesh;
  readonly initial: readonly Formula[];
  readonly boundaries: ReadonlyMap<string, readonly BoundaryRule[]>;
  readonly hasSource: boolean;
  readonly endTime: number;
}

/** Initial data that vary along one axis only. */
export interface Profile {
  /** 0 for x and 1 for y. */
  readonly axis: number;
  readonly ends: Interval;
  /** The first rule at each end, where the mesh has such a side. */
  readonly rules: readonly (BoundaryRule | undefined)[];
  readonly isPeriodic: boolean;
  at(place: number): number[];
}

/** The primitive state at a place along the axis and a time, or why it is not known up to the end time. */
export type AxisSolution = ((place: number, time: number) => readonly number[]) | string;

export const refuse = (problem: string): never => {
  throw new InputError(`${problem} Give formulas, or leave exact out.`, ['exact']);
};

export function stateAlong(formulas: readonly Formula[], axis: number): (place: number) => number[] {
  const evaluate = fieldFunction(formulas);
  const state = new Float64Array(formulas.length);
  return (place) => {
    evaluate(state, 0, axis === 0 ? place : 0, axis === 0 ? 0 : place, 0);
    return [...state];
  };
}

export function readProfile({ mesh, initial, boundaries }: Setting): Profile {
  const axis = Number(mesh.kind !== 'line' && dependsOn(initial, 'y'));
  if (axis === 1 && dependsOn(initial, 'x')) refuse('the initial state must vary along x alone or along y alone.');
  const rules = [0, 1].map((end) => boundaries.get(SIDES[2 * axis + end])?.[0]);
  const ends = boundingBox(mesh)[axis === 0 ? 'x' : 'y'];
  const isPeriodic = !!rules[0] && kindNamed(rules[0].kind).role === PERIODIC;
  return { axis, ends, rules, isPeriodic, at: stateAlong(initial, axis) };
}
