import { barotropicWgsl } from '../../shaders/equations/barotropic.wgsl.js';
import type { Equation } from './equation.js';
import { invariantForm } from './formulations/invariants.js';
import { reflectVector } from './vectors.js';

/** A fluid whose pressure is K·ρ^γ. `mass` names its density, which must stay above `floor`. */
export function barotropic(mass: string, gamma: number, K: number, floor = 0): Omit<Equation, 'type' | 'parameters'> {
  const celeritySquared = (rho: number): number =>
    gamma * K * (gamma === 2 ? Math.max(rho, 0) : Math.max(rho, 0) ** (gamma - 1));
  const celerity = (rho: number): number => Math.sqrt(celeritySquared(rho));
  const pressure = (rho: number): number => (celeritySquared(rho) * rho) / gamma;
  return {
    size: 3,
    primitives: [mass, 'u', 'v'],
    conserved: [mass, `${mass}u`, `${mass}v`],
    optional: ['u', 'v'],
    vectors: { velocity: ['u', 'v'] },
    wgsl: barotropicWgsl(gamma, K, floor),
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
      const thrust = pressure(state[i]);
      out[o] = discharge;
      out[o + 1] = state[i + 1] * normalVelocity + thrust * nx;
      out[o + 2] = state[i + 2] * normalVelocity + thrust * ny;
    },
    speed: (state, i, nx, ny) => Math.abs(state[i + 1] * nx + state[i + 2] * ny) / state[i] + celerity(state[i]),
    mirror(out, o, state, i, nx, ny) {
      out[o] = state[i];
      reflectVector(out, o + 1, state, i + 1, nx, ny);
    },
    monitored: [mass],
    positiveCount: 1,
    monitor(out, state, i) {
      out[0] = state[i] - floor;
    },
    monitorScale(out) {
      out[0] = 0;
    },
    jacobianProduct(out, o, state, i, vector, j, nx, ny) {
      const u = state[i + 1] / state[i];
      const v = state[i + 2] / state[i];
      const vn = u * nx + v * ny;
      const thrust = celeritySquared(state[i]) * vector[j];
      const push = vector[j + 1] * nx + vector[j + 2] * ny - vn * vector[j];
      out[o] = vn * vector[j] + push;
      out[o + 1] = vn * vector[j + 1] + push * u + thrust * nx;
      out[o + 2] = vn * vector[j + 2] + push * v + thrust * ny;
    },
    waves: {
      waveSpeeds(out, state, i, nx, ny) {
        out[1] = out[2] = (state[i + 1] * nx + state[i + 2] * ny) / state[i];
        out[0] = out[1] - celerity(state[i]);
        out[3] = out[1] + celerity(state[i]);
      },
      scaleWaves(out, o, state, i, vector, j, nx, ny, factors) {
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
      out[0] = pressure(state[i]);
      out[1] = state[i + 1] / state[i];
      out[2] = state[i + 2] / state[i];
      out[3] = celeritySquared(state[i]);
    },
    invariants: invariantForm([0, 3, 2], {
      // u − 2c/(γ − 1), u + 2c/(γ − 1) and v.
      fromConserved(out, o, state, i) {
        const u = state[i + 1] / state[i];
        const spread = (2 * celerity(state[i])) / (gamma - 1);
        out[o + 2] = state[i + 2] / state[i];
        out[o] = u - spread;
        out[o + 1] = u + spread;
      },
      toConserved(out, o, values, i) {
        const u = (values[i] + values[i + 1]) / 2;
        const c = Math.max(((gamma - 1) * (values[i + 1] - values[i])) / 4, 0);
        out[o] = ((c * c) / (gamma * K)) ** (1 / (gamma - 1));
        out[o + 1] = out[o] * u;
        out[o + 2] = out[o] * values[i + 2];
      },
      waveSpeeds(out, values, i) {
        const c = ((gamma - 1) * (values[i + 1] - values[i])) / 4;
        out[1] = out[2] = (values[i] + values[i + 1]) / 2;
        out[0] = out[1] - c;
        out[3] = out[1] + c;
      },
    }),
  };
}
