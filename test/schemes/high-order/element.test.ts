import { describe, expect, it } from 'vitest';
import { Element, monomial } from '../../../src/schemes/high-order/element.js';
import { pointRules } from '../../../src/schemes/high-order/stencils.js';

const ORDERS = [3, 4, 5, 6, 7];
const closeTo = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it("has the unknowns of the paper's Table 2", () => {
  const minimal = ORDERS.map((order) => new Element(order, 'minimal'));
  expect(minimal.map(({ unknowns }) => unknowns.length)).toEqual([9, 13, 17, 23, 30]);
  expect(minimal.map(({ slots }) => slots)).toEqual([4, 6, 8, 12, 17]);
  expect(ORDERS.map((order) => new Element(order, 'tensor').unknowns.length)).toEqual([9, 16, 25, 36, 49]);
});

describe.each(['minimal', 'tensor'])('the %s element', (kind) => {
  it.each(ORDERS)('of order %i rebuilds every polynomial below that degree', (order) => {
    const element = new Element(order, kind);
    const place = { x: 0.31, y: 0.88 };
    const weights = element.values(place);
    for (let k = 0; k < order; k++) {
      for (let l = 0; k + l < order; l++) {
        const value = element.unknowns.reduce((sum, one, u) => sum + weights[u] * element.measure(one, [k, l]), 0);
        expect(value).toBeCloseTo(monomial([k, l], place), 11);
      }
    }
  });
});

it('differentiates at a corner from the points of one edge alone', () => {
  const [corner] = pointRules(new Element(4, 'minimal'));
  const weights = corner.slopes[0].behind.map(({ weight }) => weight).toSorted((a, b) => a - b);
  expect(weights).toEqual(closeTo([-3 - 3 * Math.sqrt(3), -1, 3 * Math.sqrt(3) - 3, 7], 12));
});
