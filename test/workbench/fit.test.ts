import { describe, expect, it } from 'vitest';
import { builtInCaseFile, fitWithin, resolutionOf, sourceOf } from '../../apps/web/engine/cases.js';
import { checkCase, Simulation } from '../../src/index.js';

const fitted = (name, mostCells) => checkCase(sourceOf(fitWithin(builtInCaseFile(name), mostCells)));

describe('a case fitted to a slow adapter', () => {
  it.each([3000, 4096, 6400])('keeps the centre cell and the energy of a blast, within %i cells', async (mostCells) => {
    const energyOf = async (checked) =>
      Object.values((await (await Simulation.create(checked)).diagnostics()).totals)[3];
    const checked = fitted('sedov', mostCells);
    const [nx, ny] = resolutionOf(checked);
    expect([nx % 2, ny % 2]).toEqual([1, 1]);
    expect(nx * ny).toBeLessThanOrEqual(mostCells);
    expect(await energyOf(checked)).toBeCloseTo(0.979264, 4);
  });

  it('keeps the width of a strip', () => {
    const [along, across] = resolutionOf(fitted('mhd-leblanc-2d', 3000));
    expect(across).toBe(2);
    expect(along * across).toBeLessThanOrEqual(3000);
  });

  it('takes a grid that its obstacles fit', () => {
    const [nx, ny] = resolutionOf(fitted('forward-step', 3000));
    expect([nx % 5, ny % 5]).toEqual([0, 0]);
    expect(nx * ny).toBeLessThanOrEqual(3000);
  });
});
