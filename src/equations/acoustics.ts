import { acousticsWgsl } from '../../shaders/equations/acoustics.wgsl.js';
import { positiveReal } from '../expression/keys.js';
import { SOUND } from './abilities.js';
import { defineEquation } from './definition.js';
import type { Equation, NormalFlux, StateMap } from './equation.js';
import { reflectVector } from './vectors.js';

const copy: StateMap = (out, o, state, i) => {
  for (let k = 0; k < 3; k++) out[o + k] = state[i + k];
};

/** Linear acoustics in symmetric form: p_t + c·div v = 0 and v_t + c·grad p = 0, in the frame of a uniform flow. */
export function acoustics(c: number, flow: readonly [number, number] = [0, 0], type = 'acoustics'): Equation {
  const [flowX, flowY] = flow;
  const flux: NormalFlux = (out, o, state, i, nx, ny) => {
    const p = state[i];
    const drift = flowX * nx + flowY * ny;
    out[o] = c * (state[i + 1] * nx + state[i + 2] * ny) + drift * p;
    out[o + 1] = c * p * nx + drift * state[i + 1];
    out[o + 2] = c * p * ny + drift * state[i + 2];
  };
  return {
    type,
    size: 3,
    primitives: ['p', 'u', 'v'],
    conserved: ['p', 'u', 'v'],
    optional: ['u', 'v'],
    vectors: { velocity: ['u', 'v'] },
    parameters: { c },
    wgsl: acousticsWgsl(c, flow),
    toConserved: copy,
    toPrimitive: copy,
    flux,
    speed: (_state, _i, nx, ny) => Math.abs(flowX * nx + flowY * ny) + c,
    mirror(out, o, state, i, nx, ny) {
      out[o] = state[i];
      reflectVector(out, o + 1, state, i + 1, nx, ny);
    },
    monitored: ['p', 'u', 'v'],
    positiveCount: 0,
    monitor: (out, state, i) => copy(out, 0, state, i),
    monitorScale(out, state, i) {
      out[0] = out[1] = out[2] = Math.abs(state[i]) + Math.abs(state[i + 1]) + Math.abs(state[i + 2]);
    },
    jacobianProduct: (out, o, _state, _i, vector, j, nx, ny, site) => flux(out, o, vector, j, nx, ny, site),
    waves: {
      waveSpeeds(out, _state, _i, nx, ny) {
        out[1] = out[2] = flowX * nx + flowY * ny;
        out[0] = out[1] - c;
        out[3] = out[1] + c;
      },
      scaleWaves(out, o, _state, _i, vector, j, nx, ny, factors) {
        const push = vector[j + 1] * nx + vector[j + 2] * ny;
        const backward = 0.5 * (vector[j] - push) * factors[0];
        const forward = 0.5 * (vector[j] + push) * factors[3];
        const shear = (vector[j + 2] * nx - vector[j + 1] * ny) * factors[2];
        out[o] = forward + backward;
        out[o + 1] = (forward - backward) * nx - shear * ny;
        out[o + 2] = (forward - backward) * ny + shear * nx;
      },
    },
    abilities: [SOUND.grant({ speed: c, flow })],
    rescale({ primitives, speed }) {
      const units = primitives.map(() => Math.max(...primitives) || 1);
      return {
        equation: acoustics(c / speed, [flowX / speed, flowY / speed], type),
        primitive: units,
        conserved: units,
      };
    },
  };
}

export const definition = defineEquation({
  type: 'acoustics',
  summary: 'Linear sound waves in a medium at rest',
  keys: { c: positiveReal().default(1).describe('The speed of sound.') },
  create: ({ c }) => acoustics(c),
});
