import { ripaWgsl } from '../../shaders/equations/ripa.wgsl.js';
import { changeUnits, type Formula } from '../expression/formula.js';
import { HEATED_WATER } from './abilities.js';
import { defineEquation } from './definition.js';
import type { Equation } from './equation.js';
import { siteUnits } from './site-units.js';
import { reflectVector } from './vectors.js';
import { dryDepth, readBathymetry, waterKeys } from './water.js';

const normalVelocity = (state: Float64Array, i: number, nx: number, ny: number): number =>
  (state[i + 1] * nx + state[i + 2] * ny) / state[i];

/** Shallow water whose weight varies with its temperature θ (Ripa 1993; Liu 2024, (1.2)). */
export function ripa(g: number, bathymetry?: Formula, dry = 0): Equation {
  const pressure = (state: Float64Array, i: number): number => 0.5 * g * state[i] * state[i + 3];
  const celerity = (state: Float64Array, i: number): number => Math.sqrt(g * Math.max(state[i + 3], 0));
  const pressureChange = (state: Float64Array, i: number, vector: Float64Array, j: number): number =>
    0.5 * g * (state[i + 3] * vector[j] + state[i] * vector[j + 3]);
  return {
    type: 'ripa',
    size: 4,
    primitives: ['h', 'u', 'v', 'theta'],
    conserved: ['h', 'hu', 'hv', 'htheta'],
    optional: ['u', 'v'],
    vectors: { velocity: ['u', 'v'] },
    parameters: { g },
    wgsl: ripaWgsl(g, dry),
    bathymetry,
    dryDepth: dry,
    abilities: [HEATED_WATER.grant({ temperature: 3 })],
    toConserved(out, o, primitive, i) {
      for (let k = 3; k >= 0; k--) out[o + k] = k > 0 ? primitive[i] * primitive[i + k] : primitive[i];
    },
    toPrimitive(out, o, state, i) {
      for (let k = 3; k >= 0; k--) out[o + k] = k > 0 ? state[i + k] / state[i] : state[i];
    },
    flux(out, o, state, i, nx, ny) {
      const vn = normalVelocity(state, i, nx, ny);
      for (let k = 0; k < 4; k++) out[o + k] = vn * state[i + k];
      out[o + 1] += pressure(state, i) * nx;
      out[o + 2] += pressure(state, i) * ny;
    },
    speed: (state, i, nx, ny) => Math.abs(normalVelocity(state, i, nx, ny)) + celerity(state, i),
    mirror(out, o, state, i, nx, ny) {
      out[o] = state[i];
      out[o + 3] = state[i + 3];
      reflectVector(out, o + 1, state, i + 1, nx, ny);
    },
    // The mean of h·√θ keeps both a level surface and a uniform pressure.
    correctMean(mean, at, sides, count) {
      let sum = 0;
      for (let side = 0; side < count; side++) sum += sides[4 * side] * Math.sqrt(sides[4 * side + 3]);
      mean[at] = sum / count / Math.sqrt(mean[at + 3]);
    },
    monitored: ['h', 'theta'],
    positiveCount: 2,
    monitor(out, state, i) {
      out[0] = state[i] - dry;
      out[1] = state[i + 3] / state[i];
    },
    monitorScale(out) {
      out[0] = out[1] = 0;
    },
    jacobianProduct(out, o, state, i, vector, j, nx, ny) {
      const vn = normalVelocity(state, i, nx, ny);
      const push = vector[j + 1] * nx + vector[j + 2] * ny - vn * vector[j];
      const thrust = pressureChange(state, i, vector, j);
      for (let k = 0; k < 4; k++) out[o + k] = vn * vector[j + k] + (push * state[i + k]) / state[i];
      out[o + 1] += thrust * nx;
      out[o + 2] += thrust * ny;
    },
    waves: {
      waveSpeeds(out, state, i, nx, ny) {
        out[1] = out[2] = normalVelocity(state, i, nx, ny);
        out[0] = out[1] - celerity(state, i);
        out[3] = out[1] + celerity(state, i);
      },
      // The shear wave and the temperature's contact share their speed, and so their factor.
      scaleWaves(out, o, state, i, vector, j, nx, ny, factors) {
        const c = celerity(state, i);
        const compression = pressureChange(state, i, vector, j) / (c * c);
        const push = (vector[j + 1] * nx + vector[j + 2] * ny - normalVelocity(state, i, nx, ny) * vector[j]) / c;
        const backward = 0.5 * (compression - push) * (factors[0] - factors[1]);
        const forward = 0.5 * (compression + push) * (factors[3] - factors[1]);
        for (let k = 0; k < 4; k++)
          out[o + k] = factors[1] * vector[j + k] + ((forward + backward) * state[i + k]) / state[i];
        out[o + 1] += (forward - backward) * c * nx;
        out[o + 2] += (forward - backward) * c * ny;
      },
    },
    senseFlow(out, state, i) {
      out[0] = pressure(state, i);
      out[1] = state[i + 1] / state[i];
      out[2] = state[i + 2] / state[i];
      out[3] = g * Math.max(state[i + 3], 0);
    },
    rescale(magnitudes) {
      const { speed } = magnitudes;
      const [depth, , , theta] = magnitudes.primitives;
      const bed = bathymetry && changeUnits([bathymetry], siteUnits(magnitudes), [depth])[0];
      return {
        equation: ripa((g * depth * theta) / (speed * speed), bed, dryDepth(magnitudes, bed)),
        primitive: [depth, speed, speed, theta],
        conserved: [depth, depth * speed, depth * speed, depth * theta],
      };
    },
  };
}

export const definition = defineEquation({
  type: 'ripa',
  summary: 'Shallow water with a temperature that varies across it, wet everywhere',
  keys: waterKeys,
  create: ({ g, bathymetry }, context) => ripa(g, readBathymetry(bathymetry, context)),
});
