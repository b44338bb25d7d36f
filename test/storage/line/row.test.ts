import { describe, expect, it } from 'vitest';
import { Row } from '../../../src/storage/line/row.js';
import { caseOf } from '../../support.js';

/** Three cells in the ratio 1 : 2 : 3, with two ghosts at each end. Node k holds k before the ghosts are filled. */
function filled(boundaries, hasPoints) {
  const { problem } = caseOf({
    equation: 'burgers',
    mesh: { type: 'line', x: [0, 1], cells: 3, widths: 'i + 1' },
    initial: { q: 1 },
    boundaries,
    time: { end: 1 },
  });
  const { edges } = problem.mesh;
  const widths = edges.subarray(1).map((edge, i) => edge - edges[i]);
  const row = new Row(problem, edges, widths, 2, hasPoints);
  const values = row.allocate().map((_, node) => node);
  row.fillGhosts(values, 0);
  return {
    values: [...values],
    widths: [...row.width].map((width) => Math.round(width / widths[0])),
    unit: problem.units.conserved[0],
  };
}

describe('the ghosts of a row', () => {
  it('repeat the other end of a periodic line', () => {
    expect(filled('periodic', false)).toMatchObject({ values: [3, 4, 2, 3, 4, 2, 3], widths: [2, 3, 1, 2, 3, 1, 2] });
    expect(filled('periodic', true).values).toEqual([6, 7, 2, 3, 4, 5, 6, 7, 8, 3, 4]);
  });

  it('copy the last node of their sort at a free end', () => {
    expect(filled('outflow', false)).toMatchObject({ values: [2, 2, 2, 3, 4, 4, 4], widths: [2, 1, 1, 2, 3, 3, 2] });
    expect(filled('outflow', true).values).toEqual([2, 3, 2, 3, 4, 5, 6, 7, 8, 7, 8]);
  });

  it('take a given state at a point, and its mean over a cell', () => {
    const { values, unit } = filled({ left: { type: 'inflow', q: '(6*x)^2' }, right: 'outflow' }, true);
    expect(values[0] * unit).toBeCloseTo(1, 13);
    expect(values[1] * unit).toBeCloseTo(1 / 3, 13);
  });
});
