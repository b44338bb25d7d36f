import { InputError } from '../../errors.js';
import { Evaluator } from '../../expression/evaluate.js';
import { constant, variable } from '../../expression/formula.js';
import { BUILT_IN_CONSTANTS, count, formulaText, interval, type FormulaText } from '../../expression/keys.js';
import { parseFormula } from '../../expression/parse.js';
import { latticeScope } from '../../expression/random.js';
import { gridLine, type Interval } from '../../mesh/mesh.js';
import { defineMesh } from '../mesh-definition.js';

const MOST_CELLS = 2 ** 24;
const WIDTHS = ['mesh', 'widths'];

/** The number of cells, fractional, that lie left of each edge if cells of the mean width are counted. */
function stretchedPlaces(x: Interval, cells: number, widths: FormulaText): Float64Array {
  const scope = new Map([
    ...BUILT_IN_CONSTANTS,
    ['n', constant(cells)],
    ['i', variable('i')],
    ['x', variable('x')],
    ...latticeScope(x[1] - x[0], ['x']),
  ]);
  const evaluator = new Evaluator([parseFormula(widths, scope, WIDTHS)], ['i', 'x']);
  const sums = new Float64Array(cells + 1);
  for (let i = 0; i < cells; i++) {
    evaluator.inputs[0] = i;
    evaluator.inputs[1] = gridLine(x, cells, i + 0.5);
    evaluator.evaluate(sums, i + 1);
    if (!(sums[i + 1] > 0 && sums[i + 1] < Infinity)) {
      throw new InputError(`it is ${sums[i + 1]} for cell ${i}. Every width must be positive and finite.`, WIDTHS);
    }
    sums[i + 1] += sums[i];
  }
  return sums.map((sum) => cells * (sum / sums[cells]));
}

export const definition = defineMesh({
  type: 'line',
  summary: 'Cells on an interval, of equal or varying width',
  keys: {
    x: interval().describe('The left and the right end.'),
    cells: count()
      .refine((cells) => cells <= MOST_CELLS, `a line may have ${MOST_CELLS} cells at most.`)
      .describe('The number of cells.'),
    widths: formulaText
      .optional()
      .describe(
        'Relative cell widths, as a formula of the index i (from 0), the number of cells n, and the centre x that the cell would have on a uniform line.',
      ),
  },
  create({ x, cells, widths }) {
    const places = widths === undefined ? undefined : stretchedPlaces(x, cells, widths);
    const edges = Float64Array.from({ length: cells + 1 }, (_, k) => gridLine(x, cells, places?.[k] ?? k));
    const empty = edges.findIndex((edge, k) => k > 0 && !(edge > edges[k - 1]));
    if (empty > 0) {
      const path = places ? WIDTHS : ['mesh', 'cells'];
      throw new InputError(`cell ${empty - 1} is too narrow to tell its ends apart. Make it wider.`, path);
    }
    return { kind: 'line', edges };
  },
});
