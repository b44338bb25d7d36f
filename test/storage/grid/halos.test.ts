import { expect, it } from 'vitest';
import { builtInCase } from '../../../src/case/catalogue.js';
import { cutIntoStrips, rowStart, slotCount } from '../../../src/storage/grid/layout.js';
import { ReferencePatches } from '../../../src/storage/grid/reference-patches.js';

function filled(problem, mostSlots) {
  const patches = new ReferencePatches(problem, cutIntoStrips(problem, mostSlots), 1);
  Array.from(patches.initialise(1));
  patches.fillGhosts(0, 0);
  return patches;
}

const initial = { rho: '2 + sin(x + 7*y)', u: 'cos(3*x + y)', v: 'sin(x - 5*y)', p: 1 };

it.each([
  ['periodic', { boundaries: 'periodic', 'mesh.obstacles': [] }],
  ['walls and an obstacle', { boundaries: 'wall', 'mesh.obstacles': [{ x: [0.6, 3], y: [0, 0.6] }] }],
])('strips hold the averages and ghosts of one patch: %s', (_, overrides) => {
  const { problem } = builtInCase('forward-step', { 'mesh.cells': [10, 20], initial, ...overrides });
  const [whole, cut] = [filled(problem, Infinity), filled(problem, slotCount([10, 5]))];
  expect(cut.blocks.length).toBe(4);
  expect(JSON.parse(JSON.stringify(cut.ghosts.halos))).toEqual(cut.ghosts.halos);
  for (const [block, patch] of cut.eachPatch()) {
    const first = 4 * rowStart(whole.blocks[0].patches[0], patch.first[1] - 3);
    const length = 4 * cut.blocks[block].slots;
    expect(cut.states[0][block].slice(0, length)).toEqual(whole.states[0][0].slice(first, first + length));
  }
});
