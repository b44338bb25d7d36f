import { shallowWaterWgsl } from '../../shaders/equations/shallow-water.wgsl.js';
import { changeUnits, type Formula } from '../expression/formula.js';
import { defineEquation } from './definition.js';
import type { Equation } from './equation.js';
import { siteUnits } from './site-units.js';
import { reflectVector } from './vectors.js';
import { readBathymetry, waterKeys } from './water.js';

/** The shallow water equations. The force of a sloping bed is left to the scheme, which must balance it. */
export function shallowWater(g: number, bathymetry?: Formula): Equation {
  const celerity = (h: number): number => Math.sqrt(g * Math.max(h, 0));
  return {
    type: 'shallow-water',
    size: 3,
    primitives: ['h', 'u', 'v'],
    conserved: ['h', 'hu', 'hv'],
    optional: ['u', 'v'],
    vectors: { velocity: ['u', 'v'] },
    parameters: { g },
    wgsl: shallowWaterWgsl(g),
    bathymetry,
    toConserved(out, o, primitive, i) {
      out[o] = primitive[i];
      out[o + 1] = primitive[i] * primitive[i + 1];
      out[o + 2] = primitive[i] * primitive[i + 2];
    },
    toPrimitive(out, o, state, i) {
      out[o] = state[i];
      out[o + 1] = state[i + 1] / state[i];
      out[o + 2] = state[i + 2] / state[i];
    },
    flux(out, o, state, i, nx, ny) {
      const discharge = state[i + 1] * nx + state[i + 2] * ny;
      const normalVelocity = discharge / state[i];
      const thrust = 0.5 * g * state[i] * state[i];
      out[o] = discharge;
      out[o + 1] = state[i + 1] * normalVelocity + thrust * nx;
      out[o + 2] = state[i + 2] * normalVelocity + thrust * ny;
    },
    speed: (state, i, nx, ny) => Math.abs(state[i + 1] * nx + state[i + 2] * ny) / state[i] + celerity(state[i]),
    mirror(out, o, state, i, nx, ny) {
      out[o] = state[i];
      reflectVector(out, o + 1, state, i + 1, nx, ny);
    },
    monitored: ['h'],
    positiveCount: 1,
    monitor(out, state, i) {
      out[0] = state[i];
    },
    monitorScale(out) {
      out[0] = 0;
    },
    jacobianProduct(out, o, state, i, vector, j, nx, ny) {
      const u = state[i + 1] / state[i];
      const v = state[i + 2] / state[i];
      const vn = u * nx + v * ny;
      const thrust = g * state[i] * vector[j];
      const push = vector[j + 1] * nx + vector[j + 2] * ny - vn * vector[j];
      out[o] = vn * vector[j] + push;
      out[o + 1] = vn * vector[j + 1] + push * u + thrust * nx;
      out[o + 2] = vn * vector[j + 2] + push * v + thrust * ny;
    },
    waves: {
      speeds(out, state, i, nx, ny) {
        out[1] = out[2] = (state[i + 1] * nx + state[i + 2] * ny) / state[i];
        out[0] = out[1] - celerity(state[i]);
        out[3] = out[1] + celerity(state[i]);
      },
      scale(out, o, state, i, vector, j, nx, ny, factors) {
        const u = state[i + 1] / state[i];
        const v = state[i + 2] / state[i];
        const c = celerity(state[i]);
        const relativeX = vector[j + 1] - u * vector[j];
        const relativeY = vector[j + 2] - v * vector[j];
        const push = (relativeX * nx + relativeY * ny) / c;
        // The shear wave is what the other two leave, so each is weighed against it.
        const backward = 0.5 * (vector[j] - push) * (factors[0] - factors[2]);
        const forward = 0.5 * (vector[j] + push) * (factors[3] - factors[2]);
        const sum = forward + backward;
        const difference = (forward - backward) * c;
        out[o] = factors[2] * vector[j] + sum;
        out[o + 1] = factors[2] * vector[j + 1] + sum * u + difference * nx;
        out[o + 2] = factors[2] * vector[j + 2] + sum * v + difference * ny;
      },
    },
    senseFlow(out, state, i) {
      out[0] = 0.5 * g * state[i] * state[i];
      out[1] = state[i + 1] / state[i];
      out[2] = state[i + 2] / state[i];
      out[3] = g * Math.max(state[i], 0);
    },
    rescale(magnitudes) {
      const { speed } = magnitudes;
      const [depth] = magnitudes.primitives;
      const bed = bathymetry && changeUnits([bathymetry], siteUnits(magnitudes), [depth])[0];
      return {
        equation: shallowWater((g * depth) / (speed * speed), bed),
        primitive: [depth, speed, speed],
        conserved: [depth, depth * speed, depth * speed],
      };
    },
  };
}

export const definition = defineEquation({
  type: 'shallow-water',
  summary: 'A thin layer of water under gravity, wet everywhere',
  keys: waterKeys,
  create: ({ g, bathymetry }, context) => shallowWater(g, readBathymetry(bathymetry, context)),
});
