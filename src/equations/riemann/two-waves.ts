import { findRoot } from '../../math/roots.js';
import type { RiemannSolver } from './fan.js';

/** Stands for the density and the pressure of a vacuum, so that velocities stay defined. */
export const VACUUM = 1e-290;

/** A wave that runs to the right into a given state, and leaves the pressure p behind. */
export interface ForwardWave {
  /** The pressure of the state ahead. */
  readonly pressure: number;
  /** The velocity behind the wave, which grows with p. */
  velocity(p: number): number;
  /** The speeds of the wave's tail and head. They are equal for a shock. */
  edges(p: number): readonly [number, number];
  behind(p: number): number[];
  /** The state on a ray within a rarefaction. */
  inside(speed: number): number[];
}

/** Entry 1 of a primitive state is the velocity along x. */
const mirrored = (state: readonly number[]): number[] => state.with(1, -state[1]);

/**
 * The Riemann solver of a mirror-symmetric system with one nonlinear wave to each side (Toro 2009, chapter 4).
 * `isCarried` says that the middle states part along the flow; otherwise they are one state.
 */
export function twoWaveRiemann(waveInto: (state: readonly number[]) => ForwardWave, isCarried: boolean): RiemannSolver {
  return (left, right) => {
    const [backward, forward] = [waveInto(mirrored(left)), waveInto(right)];
    const gap = (p: number): number => forward.velocity(p) + backward.velocity(p);
    let low = Math.min(backward.pressure, forward.pressure);
    let high = Math.max(backward.pressure, forward.pressure);
    while (gap(high) < 0) [low, high] = [high, 4 * high];
    while (gap(low) > 0 && low > VACUUM) [low, high] = [low / 16, low];
    const p = findRoot(gap, low, high);
    const contact = isCarried ? (forward.velocity(p) - backward.velocity(p)) / 2 : 0;

    const head = (wave: ForwardWave, otherwise: number): number =>
      Math.abs(p - wave.pressure) > 1e-12 * p ? wave.edges(p)[1] : otherwise;
    const sample = (wave: ForwardWave, ahead: readonly number[], speed: number): readonly number[] => {
      const [tail, front] = wave.edges(p);
      return speed >= front ? ahead : speed > tail ? wave.inside(speed) : wave.behind(p);
    };
    return {
      slowest: -head(backward, -contact),
      fastest: head(forward, contact),
      sample: (speed) =>
        speed >= contact ? sample(forward, right, speed) : mirrored(sample(backward, mirrored(left), -speed)),
    };
  };
}
