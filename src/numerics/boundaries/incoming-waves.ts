import { Admissibility } from '../limiting/admissibility.js';
import type { Equation, Site } from '../../equations/equation.js';

/** Replaces the state at `inner[i]` by the far-field state, given the one afar and the outward normal. */
export type Farfield = (inner: Float64Array, i: number, far: Float64Array, nx: number, ny: number, site: Site) => void;

/** Keeps the outgoing waves of the inner state and takes the incoming ones from afar. WGSL: `farfieldState`. */
export function farfieldState(equation: Equation): Farfield {
  const { waves, size } = equation;
  const admissibility = new Admissibility(equation);
  const incoming = new Float64Array(4);
  const [gap, change] = [new Float64Array(size), new Float64Array(size)];
  return (inner, i, far, nx, ny, site) => {
    if (waves) {
      waves.speeds(incoming, inner, i, nx, ny, site);
      for (let k = 0; k < 4; k++) incoming[k] = incoming[k] < 0 ? 1 : 0;
      for (let k = 0; k < size; k++) gap[k] = far[k] - inner[i + k];
      waves.scale(change, 0, inner, i, gap, 0, nx, ny, incoming);
      for (let k = 0; k < size; k++) inner[i + k] += change[k];
      if (admissibility.isSafe(inner, i)) return;
    }
    for (let k = 0; k < size; k++) inner[i + k] = far[k];
  };
}
