import { describe, expect, it } from 'vitest';
import { KEEP_SHIFT } from '../../../src/storage/forest/criterion.js';
import { Regridder } from '../../../src/storage/forest/regridder.js';
import { Tree } from '../../../src/storage/forest/tree.js';
import { caseOf } from '../../support.js';

const scalar = (refine, { cells = [32, 16], ...others } = {}) =>
  caseOf({
    equation: { type: 'advection', velocity: [1, 0] },
    mesh: { type: 'cartesian', x: [0, 2], y: [0, 1], cells, refine },
    initial: { q: 'x' },
    boundaries: 'outflow',
    time: { end: 1 },
    ...others,
  });

const regridderOf = (checked, mostPatches = 1e5) =>
  new Regridder(checked.problem, { cfl: 0.25, subcycles: false }, 'a test', mostPatches);

/** The level at each square of the finest grid. */
function levelMap(tree, depth) {
  const [nx, ny] = tree.roots.counts.map((count) => count << depth);
  return Array.from({ length: ny }, (_row, j) =>
    Array.from({ length: nx }, (_, i) => tree.leaves[tree.leafOver(depth, i, j)].level),
  );
}

describe('the tree', () => {
  it.each(['outflow', 'periodic'])(
    'stays balanced and moves one level at a time under random flags (%s)',
    (boundaries) => {
      const regridder = regridderOf(scalar({ levels: 4 }, { boundaries }));
      let [tree, seed, deepest] = [regridder.firstTree(), 7, 0];
      const random = () => (seed = (seed * 16807) % 2147483647) / 2147483647;
      for (let round = 0; round < 30; round++) {
        const before = levelMap(tree, 4);
        const flags = tree.leaves.map(() =>
          random() < 3 / tree.leaves.length ? Math.floor(random() * 2 ** (2 * KEEP_SHIFT)) : 0,
        );
        tree = regridder.nextTree(tree, flags);
        deepest = Math.max(deepest, tree.finest);
        const map = levelMap(tree, 4);
        const at = (i, j) => (boundaries === 'periodic' ? map.at(j % 16).at(i % 32) : map[j]?.[i]);
        const steps = map.flatMap((row, j) =>
          row.flatMap((level, i) =>
            [before[j][i], at(i + 1, j), at(i - 1, j + 1), at(i, j + 1), at(i + 1, j + 1)].map((other = level) =>
              Math.abs(other - level),
            ),
          ),
        );
        expect(Math.max(...steps)).toBeLessThanOrEqual(1);
      }
      expect(deepest).toBe(4);
    },
  );

  it('orders its leaves alike however it grew', () => {
    const roots = { counts: [2, 2], periodic: [true, false] };
    const squares = [
      [2, 0, 7],
      [1, 3, 0],
      [0, 1, 1],
    ];
    const grown = (order) => new Tree(roots, (split) => order.forEach((square) => split(...square)));
    expect(grown(squares).leaves).toEqual(grown(squares.toReversed()).leaves);
  });

  it('refines a box that is smaller than a coarse cell, and not across the grid line that it ends on', () => {
    const regions = [{ x: [0.999, 1], y: [0.3, 0.301] }];
    const finest = regridderOf(scalar({ levels: 3, regions }))
      .firstTree()
      .leaves.filter(({ level }) => level === 3);
    expect(finest.map(({ i, j }) => [i, j])).toEqual([
      [6, 2],
      [7, 2],
      [6, 3],
      [7, 3],
    ]);
  });

  it('stops regions at the depth that fits, and says so', () => {
    const regridder = regridderOf(scalar({ levels: 12, regions: [{ where: true }] }), 100);
    expect(regridder.firstTree().leaves).toHaveLength(32);
    expect(regridder.warnings.take().join()).toMatch(/2 of 12 refinements/);
  });
});

describe('mesh.refine', () => {
  it('takes a patch size that divides the grid', () => {
    expect(scalar({ levels: 1 }, { cells: [100, 60] }).problem.mesh.refine.patch).toBe(20);
  });

  it('gives formulas the size of the finest cell', () => {
    expect(scalar({ levels: 3 }, { time: { end: 1, step: 'dx' } }).description.time.step).toBe(1 / 128);
  });

  it.each([
    [{ levels: 1 }, { cells: [101, 50] }, /mesh\.cells.*101 × 50 cells.*\[96, 48\]/s],
    [{ levels: 1, patch: 24 }, {}, /24 × 24.*\[24, 24\]/s],
    [{ levels: 1, patch: 9 }, {}, /mesh\.refine\.patch.*even/s],
    [{ levels: 40 }, {}, /mesh\.refine\.levels.*17 times/s],
    [{ levels: 1, criterion: 'rougness > 1' }, {}, /mesh\.refine\.criterion.*roughness/s],
    [{ levels: 1, regions: [{ where: 'q > t' }] }, {}, /regions.*where.*stands still/s],
    [{ levels: 1, regions: [{ x: [3, 4] }] }, {}, /outside the domain/],
    [{ levels: 1 }, { scheme: { order: 5 } }, /no order 5 on adaptive meshes/],
    [
      { levels: 1 },
      { equation: 'euler', initial: { rho: 1, p: 1 }, scheme: { type: 'one-step', subcycling: true } },
      /scheme\.subcycling.*too far/s,
    ],
  ])('refuses %j with %j', (refine, others, message) => {
    expect(() => scalar(refine, others)).toThrow(message);
  });
});
