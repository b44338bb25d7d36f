import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { shareOf } from './harness.js';

export const RAMP = readFileSync(new URL('../../cases/meshes/ramp.msh', import.meta.url));

/** A bump that starts at (0.25, 0.25) and ends at (0.75, 0.625). */
export const bump = (title = 'Bump') => `title: ${JSON.stringify(title)}
equation: { type: advection, velocity: [1, 0.75] }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [20, 20] }
initial: { q: exp(-60 * ((x - 0.25)^2 + (y - 0.25)^2)) }
boundaries: periodic
scheme: { limiter: none }
time: { end: 0.5 }
`;

export async function expectBump(user, [x, y], elsewhere) {
  expect(shareOf(await user.colourAt(x, y))).toBeGreaterThan(0.9);
  for (const place of elsewhere) expect(shareOf(await user.colourAt(...place))).toBeLessThan(0.1);
}
export const expectMovedBump = (user) =>
  expectBump(
    user,
    [0.75, 0.625],
    [
      [0.25, 0.25],
      [0.75, 0.3],
      [0.25, 0.625],
    ],
  );
