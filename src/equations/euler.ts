import { eulerWgsl, stegerWarmingWgsl, vanLeerHanelWgsl } from '../../shaders/equations/euler.wgsl.js';
import { IDEAL_GAS } from './abilities.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys, viscousKeys } from './diffusion-keys.js';
import type { Equation, NormalFlux, Waves } from './equation.js';
import { adiabaticIndex, gravityKey, gravitySource, monitorGas, restoreEnergy } from './gas.js';
import { tracersKey, withTracers } from './tracers.js';
import { reflectVector } from './vectors.js';

function internalEnergy(state: Float64Array, i: number): number {
  return state[i + 3] - (0.5 * (state[i + 1] * state[i + 1] + state[i + 2] * state[i + 2])) / state[i];
}

/** The Euler equations of an ideal gas. */
export function euler(gamma: number): Equation {
  const pressure = (state: Float64Array, i: number): number => (gamma - 1) * internalEnergy(state, i);
  const soundSpeed = (state: Float64Array, i: number): number =>
    Math.sqrt((gamma * Math.max(pressure(state, i), 0)) / state[i]);
  const pressureChange = (u: number, v: number, vector: Float64Array, j: number): number =>
    (gamma - 1) * (vector[j + 3] - u * vector[j + 1] - v * vector[j + 2] + 0.5 * (u * u + v * v) * vector[j]);

  const waves: Waves = {
    waveSpeeds(out, state, i, nx, ny) {
      const normalVelocity = (state[i + 1] * nx + state[i + 2] * ny) / state[i];
      const c = soundSpeed(state, i);
      out[0] = normalVelocity - c;
      out[1] = out[2] = normalVelocity;
      out[3] = normalVelocity + c;
    },
    scaleWaves(out, o, state, i, vector, j, nx, ny, factors) {
      const u = state[i + 1] / state[i];
      const v = state[i + 2] / state[i];
      const vn = u * nx + v * ny;
      const vt = v * nx - u * ny;
      const c = soundSpeed(state, i);
      const enthalpy = (state[i + 3] + pressure(state, i)) / state[i];
      const compression = pressureChange(u, v, vector, j) / (c * c);
      const push = (vector[j + 1] * nx + vector[j + 2] * ny - vn * vector[j]) / c;
      // The entropy wave is what the other three leave, so each is weighed against it.
      const backward = 0.5 * (compression - push) * (factors[0] - factors[1]);
      const forward = 0.5 * (compression + push) * (factors[3] - factors[1]);
      const shear = (vector[j + 2] * nx - vector[j + 1] * ny - vt * vector[j]) * (factors[2] - factors[1]);
      const sum = forward + backward;
      const difference = (forward - backward) * c;
      out[o] = factors[1] * vector[j] + sum;
      out[o + 1] = factors[1] * vector[j + 1] + sum * u + difference * nx - shear * ny;
      out[o + 2] = factors[1] * vector[j + 2] + sum * v + difference * ny + shear * nx;
      out[o + 3] = factors[1] * vector[j + 3] + sum * enthalpy + difference * vn + shear * vt;
    },
  };

  const forwardSpeeds = new Float64Array(4);
  // The flux is homogeneous, F = J·U, so Steger and Warming's forward part is J⁺·U.
  const stegerWarming: NormalFlux = (out, o, state, i, nx, ny, site) => {
    waves.waveSpeeds(forwardSpeeds, state, i, nx, ny, site);
    for (let k = 0; k < 4; k++) forwardSpeeds[k] = Math.max(forwardSpeeds[k], 0);
    waves.scaleWaves(out, o, state, i, state, i, nx, ny, forwardSpeeds);
  };

  const vanLeerHanel: NormalFlux = (out, o, state, i, nx, ny) => {
    const p = pressure(state, i);
    const c = soundSpeed(state, i);
    const mach = (state[i + 1] * nx + state[i + 2] * ny) / (state[i] * c);
    const carried = 0.25 * c * (mach + 1) * (mach + 1);
    const force = 0.5 * p * (1 + gamma * mach);
    out[o] = carried * state[i];
    out[o + 1] = carried * state[i + 1] + force * nx;
    out[o + 2] = carried * state[i + 2] + force * ny;
    out[o + 3] = carried * (state[i + 3] + p);
  };

  return {
    type: 'euler',
    size: 4,
    primitives: ['rho', 'u', 'v', 'p'],
    conserved: ['rho', 'rhou', 'rhov', 'E'],
    optional: ['u', 'v'],
    vectors: { velocity: ['u', 'v'] },
    parameters: { gamma },
    wgsl: eulerWgsl(gamma),
    toConserved(out, o, primitive, i) {
      const rho = primitive[i];
      const u = primitive[i + 1];
      const v = primitive[i + 2];
      out[o + 3] = primitive[i + 3] / (gamma - 1) + 0.5 * rho * (u * u + v * v);
      out[o] = rho;
      out[o + 1] = rho * u;
      out[o + 2] = rho * v;
    },
    toPrimitive(out, o, state, i) {
      out[o + 3] = pressure(state, i);
      out[o] = state[i];
      out[o + 1] = state[i + 1] / state[i];
      out[o + 2] = state[i + 2] / state[i];
    },
    flux(out, o, state, i, nx, ny) {
      const mass = state[i + 1] * nx + state[i + 2] * ny;
      const normalVelocity = mass / state[i];
      const p = pressure(state, i);
      out[o] = mass;
      out[o + 1] = state[i + 1] * normalVelocity + p * nx;
      out[o + 2] = state[i + 2] * normalVelocity + p * ny;
      out[o + 3] = (state[i + 3] + p) * normalVelocity;
    },
    speed: (state, i, nx, ny) => Math.abs(state[i + 1] * nx + state[i + 2] * ny) / state[i] + soundSpeed(state, i),
    alongAxes([inX, inY], [speedsX, speedsY], states, first, count) {
      for (let node = first, i = 4 * first; node < first + count; node++, i += 4) {
        const mx = states[i + 1];
        const my = states[i + 2];
        const energy = states[i + 3];
        const volume = 1 / states[i];
        const u = mx * volume;
        const v = my * volume;
        const p = (gamma - 1) * (energy - 0.5 * (mx * u + my * v));
        const c = p > 0 ? Math.sqrt(gamma * p * volume) : 0;
        inX[i] = mx;
        inX[i + 1] = mx * u + p;
        inX[i + 2] = my * u;
        inX[i + 3] = (energy + p) * u;
        inY[i] = my;
        inY[i + 1] = mx * v;
        inY[i + 2] = my * v + p;
        inY[i + 3] = (energy + p) * v;
        speedsX[node] = Math.abs(u) + c;
        speedsY[node] = Math.abs(v) + c;
      }
    },
    gasPressures(out, o, states, i, count) {
      for (const end = o + count; o < end; o++, i += 4) out[o] = (gamma - 1) * internalEnergy(states, i);
    },
    mirror(out, o, state, i, nx, ny) {
      out[o] = state[i];
      reflectVector(out, o + 1, state, i + 1, nx, ny);
      out[o + 3] = state[i + 3];
    },
    ...monitorGas(gamma, 3, pressure),
    repair: (state, i) => restoreEnergy(state, i + 3, internalEnergy(state, i)),
    jacobianProduct(out, o, state, i, vector, j, nx, ny) {
      const u = state[i + 1] / state[i];
      const v = state[i + 2] / state[i];
      const vn = u * nx + v * ny;
      const dp = pressureChange(u, v, vector, j);
      const push = vector[j + 1] * nx + vector[j + 2] * ny - vn * vector[j];
      out[o + 3] = vn * (vector[j + 3] + dp) + (push * (state[i + 3] + pressure(state, i))) / state[i];
      out[o] = vn * vector[j] + push;
      out[o + 1] = vn * vector[j + 1] + push * u + dp * nx;
      out[o + 2] = vn * vector[j + 2] + push * v + dp * ny;
    },
    waves,
    senseFlow(out, state, i) {
      out[0] = pressure(state, i);
      out[1] = state[i + 1] / state[i];
      out[2] = state[i + 2] / state[i];
      out[3] = (gamma * Math.max(out[0], 0)) / state[i];
    },
    splittings: {
      'steger-warming': { forwardFlux: stegerWarming, wgsl: stegerWarmingWgsl },
      'van-leer-hanel': { forwardFlux: vanLeerHanel, wgsl: vanLeerHanelWgsl },
    },
    abilities: [IDEAL_GAS.grant({ gamma })],
    rescale: ({ primitives: [density], speed }) => ({
      equation: euler(gamma),
      primitive: [density, speed, speed, density * speed * speed],
      conserved: [density, density * speed, density * speed, density * speed * speed],
    }),
  };
}

export const definition = defineEquation({
  type: 'euler',
  summary: 'Compressible flow of an ideal gas',
  keys: { gamma: adiabaticIndex(1.4), gravity: gravityKey, tracers: tracersKey, ...diffusivityKeys, ...viscousKeys },
  create: ({ gamma, tracers }) => withTracers(euler(gamma), tracers),
  source: ({ gravity }, context) => gravitySource(gravity, context),
});
