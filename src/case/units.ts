import type { Equation } from '../equations/equation.js';
import { InputError, type KeyPath } from '../errors.js';
import { scalarFunction, type FieldFunction } from '../expression/evaluate.js';
import type { Formula } from '../expression/formula.js';
import { unitFor } from '../math/units.js';
import { boundariesOf, boundingBox, forEachCentre } from '../mesh/geometry.js';
import type { Mesh } from '../mesh/mesh.js';
import type { Units } from '../solver/problem.js';
import type { WrittenRule } from './boundaries.js';
import { checkedState, describePlace, shorten } from './states.js';

const INITIAL: KeyPath = ['initial'];
/** Keeps the check of a huge grid to seconds. The solver checks every cell when it starts. */
const MOST_SURVEYED = 2 ** 24;

/** Surveys the initial and boundary states, which also checks them, and picks units that make them of order one. */
export function chooseUnits(
  equation: Equation,
  mesh: Mesh,
  initial: readonly Formula[],
  boundaries: ReadonlyMap<string, readonly WrittenRule[]>,
  endTime: number,
): { units: Units; equation: Equation } {
  const largest = equation.primitives.map(() => 0);
  const least = equation.primitives.map(() => Infinity);
  const state = new Float64Array(equation.size);
  const site = { x: 0, y: 0, t: 0 };
  let speed = 0;
  const survey = (primitive: FieldFunction, path: KeyPath, x: number, y: number): void => {
    primitive(state, 0, x, y, 0);
    for (let k = 0; k < equation.size; k++) {
      largest[k] = Math.max(largest[k], Math.abs(state[k]));
      least[k] = Math.min(least[k], Math.abs(state[k]));
    }
    equation.toConserved(state, 0, state, 0);
    site.x = x;
    site.y = y;
    const fault = equation.findFault?.(state, 0, site);
    if (fault) {
      const problem = `${fault.subject} is ${shorten(fault.value)} at ${describePlace(x, y)}. ${fault.advice}`;
      throw new InputError(problem, fault.path ?? path);
    }
    speed = Math.max(speed, equation.speed(state, 0, 1, 0, site) || 0, equation.speed(state, 0, 0, 1, site) || 0);
  };

  const initialState = checkedState(initial, equation, INITIAL);
  forEachCentre(mesh, (x, y) => survey(initialState, INITIAL, x, y), MOST_SURVEYED);
  for (const boundary of boundariesOf(mesh)) {
    const rules = boundaries.get(boundary.name)!.map(({ where, state: formulas, path }) => ({
      path,
      holds: where && scalarFunction(where),
      primitive: formulas && checkedState(formulas, equation, path),
    }));
    boundary.forEachMiddle((x, y) => {
      const { primitive, path } = rules.find(({ holds }) => !holds || holds(x, y, 0) !== 0)!;
      if (primitive) survey(primitive, path, x, y);
    });
  }

  const ones = largest.map(() => 1);
  if (!equation.rescale) return { equation, units: { length: 1, time: 1, primitive: ones, conserved: ones } };
  const { x, y } = boundingBox(mesh);
  const extent = Math.max(x[1] - x[0], y[1] - y[0]);
  const magnitudes = {
    primitives: largest.map((magnitude) => magnitude && unitFor(magnitude)),
    least,
    speed: unitFor(speed || extent / endTime),
    length: unitFor(extent),
  };
  const { equation: rescaled, primitive, conserved } = equation.rescale(magnitudes);
  const { length } = magnitudes;
  return { equation: rescaled, units: { length, time: length / magnitudes.speed, primitive, conserved } };
}
