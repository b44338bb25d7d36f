import { z } from 'zod';
import { tracersWgsl } from '../../shaders/equations/tracers.wgsl.js';
import { InputError } from '../errors.js';
import { checkName, VARIABLE_WORDS } from '../expression/names.js';
import { lookUp } from '../spelling.js';
import type { Equation, Tracers } from './equation.js';

const MOST_TRACERS = 8;

export const tracersKey = z
  .array(z.string({ error: 'expected a name, such as dye.' }))
  .max(MOST_TRACERS, { error: `there can be ${MOST_TRACERS} tracers at most.` })
  .optional()
  .describe('The names of mass fractions that the flow carries along. Each is 0 where a state does not give it.');

/** Keys that stand beside the variables of a state, and names that formulas or outputs have for something else. */
const RESERVED = ['type', 'where', 'from', 'direction', 'Az', 'dx', 'dy', 'bathymetry', 'theta', 'level', 'roughness'];

function checkNames(fluid: Equation, names: readonly string[]): void {
  const variables = [...fluid.primitives, ...fluid.conserved];
  const isGas = 'gamma' in fluid.parameters;
  names.forEach((name, k) => {
    const path = ['equation', 'tracers', k];
    const alike = [name, fluid.conserved[0] + name].map((word) => word.toLowerCase());
    const variable =
      variables.find((other) => alike.includes(other.toLowerCase())) ?? lookUp(name, VARIABLE_WORDS, variables);
    if (variable) {
      throw new InputError(`${name} is named like the variable ${variable}. Choose another name, such as dye.`, path);
    }
    checkName(name, path, [...RESERVED, ...Object.keys(fluid.parameters), ...(isGas ? ['T'] : ['q', 'surface'])]);
    variables.push(name, fluid.conserved[0] + name);
  });
}

/** Gives a state the fractions nearest to its own that lie between those of two others. */
function keepBetween(first: number, size: number): Tracers['keepBetween'] {
  return (state, at, a, i, b, j) => {
    for (let k = first; k < size; k++) {
      const [one, other] = [(state[at] * a[i + k]) / a[i], (state[at] * b[j + k]) / b[j]];
      state[at + k] = Math.min(Math.max(state[at + k], Math.min(one, other)), Math.max(one, other));
    }
  };
}

/** A fluid that carries fractions Y of its mass, each with ∂(ρY)/∂t + div(ρYv) = 0. Its own state starts with (ρ, ρu, ρv). */
export function withTracers(fluid: Equation, names: readonly string[] = []): Equation {
  if (names.length === 0) return fluid;
  checkNames(fluid, names);
  const { size: first, waves, divergence, correctMean, rescale } = fluid;
  const size = first + names.length;
  const flowAlong = (state: Float64Array, i: number, nx: number, ny: number): number =>
    (state[i + 1] * nx + state[i + 2] * ny) / state[i];

  /** The tracers follow the mass of a result. What else the vector holds of them is a wave of its own, with a factor. */
  const addTracerWave = (
    out: Float64Array,
    o: number,
    state: Float64Array,
    i: number,
    vector: Float64Array,
    j: number,
    mass: number,
    factor: number,
  ): void => {
    const followed = (out[o] - factor * mass) / state[i];
    for (let k = first; k < size; k++) out[o + k] = factor * vector[j + k] + followed * state[i + k];
  };

  return {
    ...fluid,
    size,
    primitives: [...fluid.primitives, ...names],
    conserved: [...fluid.conserved, ...names.map((name) => fluid.conserved[0] + name)],
    optional: [...fluid.optional, ...names],
    tracers: { fluid, first, names, keepBetween: keepBetween(first, size) },
    wgsl: tracersWgsl(fluid, size),
    // These know the length of the fluid's state, or tell of that alone.
    alongAxes: undefined,
    gasPressures: undefined,
    invariants: undefined,
    splittings: undefined,
    abilities: undefined,
    toConserved(out, o, primitive, i) {
      fluid.toConserved(out, o, primitive, i);
      for (let k = first; k < size; k++) out[o + k] = out[o] * primitive[i + k];
    },
    toPrimitive(out, o, state, i) {
      fluid.toPrimitive(out, o, state, i);
      for (let k = first; k < size; k++) out[o + k] = state[i + k] / out[o];
    },
    flux(out, o, state, i, nx, ny, site) {
      fluid.flux(out, o, state, i, nx, ny, site);
      const flow = out[o] / state[i];
      for (let k = first; k < size; k++) out[o + k] = flow * state[i + k];
    },
    mirror(out, o, state, i, nx, ny) {
      fluid.mirror(out, o, state, i, nx, ny);
      for (let k = first; k < size; k++) out[o + k] = state[i + k];
    },
    jacobianProduct(out, o, state, i, vector, j, nx, ny, site) {
      const mass = vector[j];
      fluid.jacobianProduct!(out, o, state, i, vector, j, nx, ny, site);
      addTracerWave(out, o, state, i, vector, j, mass, flowAlong(state, i, nx, ny));
    },
    waves: waves && {
      waveSpeeds: waves.waveSpeeds,
      scaleWaves(out, o, state, i, vector, j, nx, ny, factors) {
        const mass = vector[j];
        waves.scaleWaves(out, o, state, i, vector, j, nx, ny, factors);
        addTracerWave(out, o, state, i, vector, j, mass, factors[1]);
      },
    },
    divergence: divergence && {
      ...divergence,
      divergenceSource(out, o, state, i) {
        divergence.divergenceSource(out, o, state, i);
        for (let k = first; k < size; k++) out[o + k] = 0;
      },
    },
    correctMean:
      correctMean &&
      ((mean, at, sides, count) => {
        const ofFluid = new Float64Array(count * first).map(
          (_, n) => sides[Math.floor(n / first) * size + (n % first)],
        );
        correctMean(mean, at, ofFluid, count);
      }),
    rescale(magnitudes) {
      const { equation, primitive, conserved } = rescale!(magnitudes);
      return {
        equation: withTracers(equation, names),
        primitive: [...primitive, ...names.map(() => 1)],
        conserved: [...conserved, ...names.map(() => conserved[0])],
      };
    },
  };
}
