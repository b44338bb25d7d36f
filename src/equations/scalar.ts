import type { Equation, Site, Waves } from './equation.js';

/** The flux of q along a normal, or its derivative with respect to q. */
type ScalarFunction = (q: number, nx: number, ny: number, site: Site) => number;

/** The one wave of a scalar law, from its signed speed. */
export function scalarWaves(slope: Equation['speed']): Waves {
  return {
    waveSpeeds(out, state, i, nx, ny, site) {
      out[0] = out[1] = out[2] = out[3] = slope(state, i, nx, ny, site);
    },
    scaleWaves(out, o, _state, _i, vector, j, _nx, _ny, factors) {
      out[o] = factors[0] * vector[j];
    },
  };
}

/** What all laws for one quantity q share. `wgsl` comes from `scalarWgsl`. */
export function scalarLaw(type: string, flux: ScalarFunction, slope: ScalarFunction, wgsl: string): Equation {
  const copy = (out: Float64Array, o: number, state: Float64Array, i: number): void => void (out[o] = state[i]);
  return {
    type,
    size: 1,
    primitives: ['q'],
    conserved: ['q'],
    optional: [],
    vectors: {},
    parameters: {},
    wgsl,
    toConserved: copy,
    toPrimitive: copy,
    mirror: copy,
    flux(out, o, state, i, nx, ny, site) {
      out[o] = flux(state[i], nx, ny, site);
    },
    speed: (state, i, nx, ny, site) => Math.abs(slope(state[i], nx, ny, site)),
    monitored: ['q'],
    positiveCount: 0,
    monitor: (out, state, i) => copy(out, 0, state, i),
    monitorScale(out) {
      out[0] = 0;
    },
    jacobianProduct(out, o, state, i, vector, j, nx, ny, site) {
      out[o] = slope(state[i], nx, ny, site) * vector[j];
    },
    waves: scalarWaves((state, i, nx, ny, site) => slope(state[i], nx, ny, site)),
  };
}
