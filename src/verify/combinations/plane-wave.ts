import type { Problem } from '../../solver/problem.js';
import { DOMAIN } from './samples.js';

const NODES = 128;
const STEPS = 64;

/** A conserved variable at a place, in solver units. */
export type Profile = (variable: number, x: number, y: number) => number;

/**
 * The sample wave at its start and at its end. A plane wave is a problem in one dimension, which fine central
 * differences and the midpoint rule solve here to about 0.1% of its amplitude, with nothing but the equation's flux.
 */
export function planeWave({ equation, mesh, units, initial, endTime }: Problem): [Profile, Profile] {
  const { size } = equation;
  const kx = units.length / DOMAIN.x[1];
  const ky = mesh.kind === 'line' ? 0 : units.length / DOMAIN.y[1];
  const wavenumber = Math.hypot(kx, ky);
  const at = (node: number, variable: number): number => ((node + NODES) % NODES) * size + variable;

  const start = new Float64Array(NODES * size);
  for (let node = 0; node < NODES; node++) initial(start, node * size, node / NODES / kx, 0);

  const flux = new Float64Array(start.length);
  const site = { x: 0, y: 0, t: 0 };
  const stepped = (from: Float64Array, by: Float64Array, dt: number): Float64Array => {
    for (let i = 0; i < by.length; i += size) equation.flux(flux, i, by, i, kx / wavenumber, ky / wavenumber, site);
    const ratio = (dt * wavenumber * NODES) / 2;
    return from.map((value, i) => value - ratio * (flux[(i + size) % flux.length] - flux.at(i - size)!));
  };
  let end: Float64Array = start;
  for (let step = 0; step < STEPS; step++) end = stepped(end, stepped(end, end, endTime / STEPS / 2), endTime / STEPS);

  const profile =
    (states: Float64Array): Profile =>
    (variable, x, y) => {
      const place = NODES * (kx * x + ky * y);
      const node = Math.floor(place);
      return states[at(node, variable)] * (node + 1 - place) + states[at(node + 1, variable)] * (place - node);
    };
  return [profile(start), profile(end)];
}
