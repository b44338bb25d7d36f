import { z } from 'zod';
import { InputError } from '../errors.js';
import { fieldFunction, scalarFunction } from '../expression/evaluate.js';
import { dependsOn, type Formula } from '../expression/formula.js';
import { formulaText, positiveReal, real } from '../expression/keys.js';
import { VESSEL } from './abilities.js';
import { defineEquation, type EquationContext } from './definition.js';
import type { Equation, Site } from './equation.js';
import { steadyArea, TubeLaw } from './tube-law.js';

const EXPONENTS = { artery: { m: 1 / 2, n: 0 }, vein: { m: 10, n: -3 / 2 } };
const WALL_KEYS = ['stiffness', 'restArea', 'externalPressure'] as const;

/** Flow along an elastic vessel. `wall` gives its stiffness, area at rest and external pressure as formulas of x. */
export function bloodFlow(law: TubeLaw, wall: readonly Formula[]): Equation {
  const sampleWall = fieldFunction(wall);
  const record = new Float64Array(wall.length);
  const lawAt = (state: Float64Array, i: number, site: Site): TubeLaw => {
    sampleWall(record, 0, site.x, 0, 0);
    return law.set(state[i], state[i + 1], record, 0);
  };
  return {
    type: 'blood-flow',
    size: 2,
    primitives: ['A', 'u'],
    conserved: ['A', 'Q'],
    optional: ['u'],
    vectors: {},
    parameters: { rho: law.density },
    toConserved(out, o, primitive, i) {
      out[o + 1] = primitive[i] * primitive[i + 1];
      out[o] = primitive[i];
    },
    toPrimitive(out, o, state, i) {
      out[o + 1] = state[i + 1] / state[i];
      out[o] = state[i];
    },
    flux(out, o, state, i, nx, _ny, site) {
      out[o] = nx * state[i + 1];
      out[o + 1] = nx * lawAt(state, i, site).momentumFlux;
    },
    speed: (state, i, nx, _ny, site) => Math.abs(nx) * lawAt(state, i, site).fastestSpeed,
    mirror(out, o, state, i) {
      out[o] = state[i];
      out[o + 1] = -state[i + 1];
    },
    monitored: ['A'],
    positiveCount: 1,
    emptyState: 'a collapsed vessel is',
    monitor(out, state, i) {
      out[0] = state[i];
    },
    monitorScale(out) {
      out[0] = 0;
    },
    abilities: [VESSEL.grant({ law, wall })],
  };
}

const keys = {
  rho: positiveReal().default(1060).describe('The density of the blood.'),
  tubeLaw: z
    .union([z.enum(['artery', 'vein']), z.strictObject({ m: positiveReal(), n: real(z.number().min(-2).max(0)) })], {
      error: 'expected artery, vein, or { m, n } with m > 0 and −2 ≤ n ≤ 0.',
    })
    .default('artery')
    .describe('The exponents in p = p_ext + K·((A/A₀)^m − (A/A₀)^n): artery (1/2, 0), vein (10, −3/2) or { m, n }.'),
  stiffness: formulaText.describe('The stiffness K of the wall, as a formula of x.'),
  restArea: formulaText.describe('The area A₀ of the unloaded vessel, as a formula of x.'),
  externalPressure: formulaText.default(0).describe('The pressure p_ext outside the vessel, as a formula of x.'),
  steady: z
    .strictObject({
      discharge: real().describe('Q = A·u.'),
      energy: real().describe('E = u²/2 + p/ρ.'),
    })
    .optional()
    .describe('A subcritical steady flow. Formulas under initial, exact and boundaries may use its area, steadyA.'),
};

type Settings = z.output<z.ZodObject<typeof keys>>;

/** Throws where a formula of x is not above `least` and finite. */
function requireAbove(least: number, formula: Formula, key: string, advice: string, context: EquationContext): void {
  const valueAt = scalarFunction(formula);
  context.forEachCentre((x) => {
    const value = valueAt(x, 0, 0);
    if (value > least && value < Infinity) return;
    throw new InputError(`at x = ${Number(x.toPrecision(6))}, ${advice}`, ['equation', key]);
  });
}

const WALL_FAULTS = {
  stiffness: 'it is not positive and finite. A wall must resist stretching.',
  restArea: 'it is not positive and finite. A collapsed vessel is not supported.',
  externalPressure: 'it is not finite.',
};

function readVessel(settings: Settings, context: EquationContext): [TubeLaw, Formula[]] {
  const { m, n } = typeof settings.tubeLaw === 'string' ? EXPONENTS[settings.tubeLaw] : settings.tubeLaw;
  const wall = WALL_KEYS.map((key) => {
    const formula = context.formula(settings[key], [key]);
    if (dependsOn([formula], 't')) throw new InputError('it may vary with x, but not with t.', ['equation', key]);
    requireAbove(key === 'externalPressure' ? -Infinity : 0, formula, key, WALL_FAULTS[key], context);
    return formula;
  });
  return [new TubeLaw(settings.rho, m, n), wall];
}

export const definition = defineEquation({
  type: 'blood-flow',
  summary: 'Blood flow along an artery or a vein whose wall varies',
  keys,
  create: (settings, context) => bloodFlow(...readVessel(settings, context)),
  fields(settings, context) {
    if (!settings.steady) return new Map();
    const area = steadyArea(...readVessel(settings, context), settings.steady.discharge, settings.steady.energy);
    const advice = 'this flow would choke, or the vessel collapse. Raise energy, or lower discharge.';
    requireAbove(0, area, 'steady', advice, context);
    return new Map([['steadyA', area]]);
  },
});
