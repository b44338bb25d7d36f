import { mhdWgsl } from '../../shaders/equations/mhd.wgsl.js';
import { defineEquation } from './definition.js';
import { diffusivityKeys, resistiveKeys, viscousKeys } from './diffusion-keys.js';
import type { Divergence, Equation } from './equation.js';
import { adiabaticIndex, gravityKey, gravitySource, monitorGas, restoreEnergy } from './gas.js';
import { harmonicMean } from './jump-means.js';
import { tracersKey, withTracers } from './tracers.js';
import { reflectVector } from './vectors.js';

/** Where the momentum, the field and the energy stand in a state. */
const M = 1;
const B = 4;
const E = 7;

function dot(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[i] * b[j] + a[i + 1] * b[j + 1] + a[i + 2] * b[j + 2];
}

const magneticPressure = (state: Float64Array, i: number): number => 0.5 * dot(state, i + B, state, i + B);

function internalEnergy(state: Float64Array, i: number): number {
  return state[i + E] - (0.5 * dot(state, i + M, state, i + M)) / state[i] - magneticPressure(state, i);
}

/** The fast speed, from squares of speeds. The discriminant is a sum of squares, so rounding cannot make it negative. */
const fastOf = (sound: number, alfven: number, across: number): number =>
  Math.sqrt(0.5 * (sound + alfven + Math.sqrt((sound - alfven) * (sound - alfven) + 4 * sound * across)));

const divergence: Divergence = {
  component: B,
  energy: E,
  magneticPressure,
  internalEnergy,
  electricField: (state, i) => (state[i + M + 1] * state[i + B] - state[i + M] * state[i + B + 1]) / state[i],
  reverseFlow(state, i) {
    for (let k = i + M; k < i + M + 3; k++) state[k] = -state[k];
  },
  divergenceSource(out, o, state, i) {
    const volume = 1 / state[i];
    out[o + E] = dot(state, i + M, state, i + B) * volume;
    out[o] = 0;
    for (let k = 0; k < 3; k++) {
      const velocity = state[i + M + k] * volume;
      out[o + M + k] = state[i + B + k];
      out[o + B + k] = velocity;
    }
  },
  // Duan, Chandrashekar and Klingenberg (2025), Lemma 3.1.
  jumpSpeed(left, i, right, j) {
    let squared = 0;
    for (let k = B; k < B + 3; k++) {
      const jump = left[i + k] - right[j + k];
      squared += jump * jump;
    }
    return Math.sqrt(squared) / (Math.sqrt(left[i]) + Math.sqrt(right[j]));
  },
};

/** `flux` and `speed` along both axes, with what they share worked out once. */
function alongAxes(
  gamma: number,
  [inX, inY]: readonly Float64Array[],
  [speedsX, speedsY]: readonly Float64Array[],
  states: Float64Array,
  first: number,
  count: number,
): void {
  for (let node = first, i = 8 * first; node < first + count; node++, i += 8) {
    const volume = 1 / states[i];
    const mx = states[i + M];
    const my = states[i + M + 1];
    const mz = states[i + M + 2];
    const bx = states[i + B];
    const by = states[i + B + 1];
    const bz = states[i + B + 2];
    const u = mx * volume;
    const v = my * volume;
    const w = mz * volume;
    const magnetic = 0.5 * (bx * bx + by * by + bz * bz);
    const p = (gamma - 1) * (states[i + E] - 0.5 * (mx * u + my * v + mz * w) - magnetic);
    const total = p + magnetic;
    const enthalpy = states[i + E] + total;
    const alignment = u * bx + v * by + w * bz;
    const electric = u * by - v * bx;
    inX[i] = mx;
    inX[i + M] = u * mx - bx * bx + total;
    inX[i + M + 1] = u * my - bx * by;
    inX[i + M + 2] = u * mz - bx * bz;
    inX[i + B] = 0;
    inX[i + B + 1] = electric;
    inX[i + B + 2] = u * bz - bx * w;
    inX[i + E] = u * enthalpy - bx * alignment;
    inY[i] = my;
    inY[i + M] = v * mx - by * bx;
    inY[i + M + 1] = v * my - by * by + total;
    inY[i + M + 2] = v * mz - by * bz;
    inY[i + B] = -electric;
    inY[i + B + 1] = 0;
    inY[i + B + 2] = v * bz - by * w;
    inY[i + E] = v * enthalpy - by * alignment;
    const sound = p > 0 ? gamma * p * volume : 0;
    const alfven = 2 * magnetic * volume;
    speedsX[node] = Math.abs(u) + fastOf(sound, alfven, (by * by + bz * bz) * volume);
    speedsY[node] = Math.abs(v) + fastOf(sound, alfven, (bx * bx + bz * bz) * volume);
  }
}

/** Ideal magnetohydrodynamics of an ideal gas, in units where the magnetic pressure is |B|²/2. */
export function mhd(gamma: number): Equation {
  const pressure = (state: Float64Array, i: number): number => (gamma - 1) * internalEnergy(state, i);
  const totalPressure = (state: Float64Array, i: number): number => pressure(state, i) + magneticPressure(state, i);

  const fastSpeed = (state: Float64Array, i: number, nx: number, ny: number): number => {
    const sound = (gamma * Math.max(pressure(state, i), 0)) / state[i];
    const alfven = (2 * magneticPressure(state, i)) / state[i];
    const tangential = state[i + B + 1] * nx - state[i + B] * ny;
    const across = (tangential * tangential + state[i + B + 2] * state[i + B + 2]) / state[i];
    return fastOf(sound, alfven, across);
  };

  return {
    type: 'mhd',
    size: 8,
    primitives: ['rho', 'u', 'v', 'w', 'Bx', 'By', 'Bz', 'p'],
    conserved: ['rho', 'rhou', 'rhov', 'rhow', 'Bx', 'By', 'Bz', 'E'],
    optional: ['u', 'v', 'w', 'Bx', 'By', 'Bz'],
    vectors: { velocity: ['u', 'v', 'w'], B: ['Bx', 'By', 'Bz'] },
    parameters: { gamma },
    wgsl: mhdWgsl(gamma),
    toConserved(out, o, primitive, i) {
      const rho = primitive[i];
      const kinetic = 0.5 * rho * dot(primitive, i + M, primitive, i + M);
      out[o + E] = primitive[i + E] / (gamma - 1) + kinetic + magneticPressure(primitive, i);
      out[o] = rho;
      for (let k = 0; k < 3; k++) {
        out[o + M + k] = rho * primitive[i + M + k];
        out[o + B + k] = primitive[i + B + k];
      }
    },
    toPrimitive(out, o, state, i) {
      out[o + E] = pressure(state, i);
      out[o] = state[i];
      for (let k = 0; k < 3; k++) {
        out[o + M + k] = state[i + M + k] / state[i];
        out[o + B + k] = state[i + B + k];
      }
    },
    flux(out, o, state, i, nx, ny) {
      const mass = state[i + M] * nx + state[i + M + 1] * ny;
      const vn = mass / state[i];
      const bn = state[i + B] * nx + state[i + B + 1] * ny;
      const bnPerMass = bn / state[i];
      const total = totalPressure(state, i);
      out[o] = mass;
      out[o + M] = vn * state[i + M] - bn * state[i + B] + total * nx;
      out[o + M + 1] = vn * state[i + M + 1] - bn * state[i + B + 1] + total * ny;
      out[o + M + 2] = vn * state[i + M + 2] - bn * state[i + B + 2];
      // Written with the electric field, the normal component has no flux, not even by rounding.
      const electric = (state[i + M] * state[i + B + 1] - state[i + M + 1] * state[i + B]) / state[i];
      out[o + B] = -electric * ny;
      out[o + B + 1] = electric * nx;
      out[o + B + 2] = vn * state[i + B + 2] - bnPerMass * state[i + M + 2];
      out[o + E] = vn * (state[i + E] + total) - bnPerMass * dot(state, i + M, state, i + B);
    },
    speed: (state, i, nx, ny) =>
      Math.abs(state[i + M] * nx + state[i + M + 1] * ny) / state[i] + fastSpeed(state, i, nx, ny),
    alongAxes: (fluxes, speeds, states, first, count) => alongAxes(gamma, fluxes, speeds, states, first, count),
    gasPressures(out, o, states, i, count) {
      for (const end = o + count; o < end; o++, i += 8) out[o] = (gamma - 1) * internalEnergy(states, i);
    },
    mirror(out, o, state, i, nx, ny) {
      for (let k = 0; k < 8; k++) out[o + k] = state[i + k];
      reflectVector(out, o + M, out, o + M, nx, ny);
      reflectVector(out, o + B, out, o + B, nx, ny);
    },
    ...monitorGas(gamma, E, pressure),
    // A uniform total pressure stays so: the gas makes up for the field that the mean has cancelled.
    correctMean(mean, at, sides, count) {
      const total = (side: number): number => sides[8 * side + E] + magneticPressure(sides, 8 * side);
      let plain = 0;
      for (let side = 0; side < count; side++) plain += total(side) / count;
      mean[at] = harmonicMean(count, (side) => sides[8 * side]);
      mean[at + E] = (harmonicMean(count, total) / plain) * Math.max(plain - magneticPressure(mean, at), mean[at + E]);
    },
    repair: (state, i) => restoreEnergy(state, i + E, internalEnergy(state, i)),
    jacobianProduct(out, o, state, i, vector, j, nx, ny) {
      const rho = state[i];
      const vn = (state[i + M] * nx + state[i + M + 1] * ny) / rho;
      const bn = state[i + B] * nx + state[i + B + 1] * ny;
      const dMass = vector[j + M] * nx + vector[j + M + 1] * ny;
      const dVn = (dMass - vn * vector[j]) / rho;
      const dBn = vector[j + B] * nx + vector[j + B + 1] * ny;
      const dMagnetic = dot(state, i + B, vector, j + B);
      const dKinetic =
        (dot(state, i + M, vector, j + M) - (0.5 * dot(state, i + M, state, i + M) * vector[j]) / rho) / rho;
      const dTotal = (gamma - 1) * (vector[j + E] - dKinetic - dMagnetic) + dMagnetic;
      let dEnergyFlux = vn * (vector[j + E] + dTotal) + dVn * (state[i + E] + totalPressure(state, i));
      for (let k = 0; k < 3; k++) {
        const v = state[i + M + k] / rho;
        const dV = (vector[j + M + k] - v * vector[j]) / rho;
        const b = state[i + B + k];
        const dB = vector[j + B + k];
        out[o + M + k] = vn * vector[j + M + k] + dVn * state[i + M + k] - dBn * b - bn * dB;
        out[o + B + k] = dVn * b + vn * dB - dBn * v - bn * dV;
        dEnergyFlux -= dBn * v * b + bn * (dV * b + v * dB);
      }
      out[o] = dMass;
      out[o + M] += dTotal * nx;
      out[o + M + 1] += dTotal * ny;
      out[o + E] = dEnergyFlux;
    },
    senseFlow(out, state, i) {
      out[0] = totalPressure(state, i);
      out[1] = state[i + M] / state[i];
      out[2] = state[i + M + 1] / state[i];
      out[3] = (gamma * Math.max(pressure(state, i), 0) + 2 * magneticPressure(state, i)) / state[i];
    },
    divergence,
    rescale({ primitives: [density], speed }) {
      const [momentum, field, energy] = [density * speed, Math.sqrt(density) * speed, density * speed * speed];
      return {
        equation: mhd(gamma),
        primitive: [density, speed, speed, speed, field, field, field, energy],
        conserved: [density, momentum, momentum, momentum, field, field, field, energy],
      };
    },
  };
}

export const definition = defineEquation({
  type: 'mhd',
  summary: 'Magnetohydrodynamics, ideal unless it is given diffusion',
  keys: {
    gamma: adiabaticIndex(5 / 3),
    gravity: gravityKey,
    tracers: tracersKey,
    ...diffusivityKeys,
    ...viscousKeys,
    ...resistiveKeys,
  },
  create: ({ gamma, tracers }) => withTracers(mhd(gamma), tracers),
  source: ({ gravity }, context) => gravitySource(gravity, context),
});
