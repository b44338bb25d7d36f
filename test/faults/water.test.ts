import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { checkCase } from '../../src/index.js';
import { solve } from '../../src/run/solve.js';
import { largestSize } from '../../src/verify/line-runs.js';
import { BACKENDS, on } from '../support.js';

const SLOW = { timeout: 120_000 };
const MESHES = BACKENDS.flatMap((backend) => ['triangles', 'polygons'].map((type) => [type, backend]));

const read = (name, overrides) =>
  checkCase({ name, text: readFileSync(new URL(`${name}.yaml`, import.meta.url), 'utf8') }, overrides);

it.for(MESHES)('a lake over a sloping bed stays at rest on %s (%s)', SLOW, async ([type, backend]) => {
  const { cells } = await solve(read('bed-on-gpu', { 'mesh.type': type }), await on(backend));
  const surface = cells.h.map((h, cell) => h + 0.01 * cells.x[cell] - 1);
  expect(largestSize([...surface, ...cells.u, ...cells.v])).toBeLessThan(backend === 'gpu' ? 1e-5 : 1e-13);
});
