import { z } from 'zod';
import { InputError } from '../errors.js';
import { formulaText, real } from '../expression/keys.js';
import type { Problem } from '../solver/problem.js';
import { readValue } from './read-keys.js';

const PATH = ['output', 'freeStream'];

/** They stay formulas in the description, so that a run's own case.yaml follows its `define`. */
export const freeStreamKeys = {
  rho: formulaText.optional().describe('The density of a gas.'),
  h: formulaText.optional().describe('The depth of water.'),
  u: formulaText.default(0).describe('The velocity along x.'),
  v: formulaText.default(0).describe('The velocity along y.'),
  p: formulaText.optional().describe('The pressure, if the equation has that variable.'),
  theta: formulaText.optional().describe('For ripa, the temperature.'),
  length: formulaText.default(1).describe('The chord, or the diameter of the body.'),
  pivot: z.tuple([formulaText, formulaText]).optional().describe('What moments are about, in place of [0, 0].'),
};

/** What turns loads into coefficients, in the case's units. */
export interface FreeStream {
  readonly pressure: number;
  readonly dynamicPressure: number;
  /** Of the flow, as a unit vector. */
  readonly direction: readonly [number, number];
  readonly length: number;
  /** The length, or about an axis the area of a circle of that diameter. */
  readonly area: number;
  readonly pivot: readonly [number, number];
}

/** A pressure that is no variable is the flux of momentum at rest. */
function pressureAtRest({ equation, units }: Problem, values: Readonly<Record<string, number>>): number {
  const state = Float64Array.from(equation.primitives, (name, k) => (values[name] ?? 0) / units.primitive[k]);
  const flux = new Float64Array(state.length);
  equation.toConserved(state, 0, state, 0);
  equation.flux(flux, 0, state, 0, 1, 0, { x: 0, y: 0, t: 0 });
  return (flux[1] * units.conserved[1] * units.length) / units.time;
}

export function readFreeStream(given: z.output<z.ZodObject<typeof freeStreamKeys>>, problem: Problem): FreeStream {
  const { type, primitives } = problem.equation;
  const read = (key: keyof typeof given, range: z.ZodNumber = z.number().positive()): number =>
    readValue(real(range), given[key], [...PATH, key]);
  const values = Object.fromEntries(
    (['rho', 'h', 'p', 'theta'] as const).flatMap((key) => {
      if (primitives.includes(key)) return [[key, read(key, key === 'p' ? z.number().min(0) : undefined)]];
      if (given[key] === undefined) return [];
      throw new InputError(`${type} has no variable ${key}. Leave it out.`, [...PATH, key]);
    }),
  );
  const [u, v] = [read('u', z.number()), read('v', z.number())];
  const [speed, length] = [Math.hypot(u, v), read('length')];
  if (speed === 0) throw new InputError('a stream at rest gives no coefficients. Give its velocity, u and v.', PATH);
  return {
    pressure: values.p ?? pressureAtRest(problem, values),
    dynamicPressure: 0.5 * values[primitives[0]] * speed ** 2,
    direction: [u / speed, v / speed],
    length,
    area: problem.axisymmetric ? (Math.PI / 4) * length ** 2 : length,
    pivot: readValue(z.tuple([real(), real()]), given.pivot ?? [0, 0], [...PATH, 'pivot']),
  };
}
