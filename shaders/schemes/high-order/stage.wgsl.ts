import type { KernelShape } from '../../../src/gpu/adapter.js';
import type { HighOrder } from '../../../src/schemes/high-order/discretisation.js';
import type { Element } from '../../../src/schemes/high-order/element.js';
import { unroll, wgsl } from '../../template.js';
import { cellOfThread, placeLiteral } from '../method-of-lines/strip.wgsl.js';
import { boundaryPointFunctions } from './boundary.wgsl.js';
import { Gather, weightedSum } from './gather.wgsl.js';
import { momentFunctions, momentUpdate } from './moments.wgsl.js';
import { pointFunctions, pointUpdates } from './points.wgsl.js';

export const highOrderRate: string = wgsl`
fn rateOf(state: State, site: vec3f) -> f32 {
  let rates = vec2f(speed(state, vec2f(1.0, 0.0), site), speed(state, vec2f(0.0, 1.0), site)) / ownPatch.cellSize;
  return max(rates.x, rates.y);
}
`;

// A loop, since drivers for CPUs take long to compile each memory access that is written out.
function advanceFunction({ element, layout, boundary }: HighOrder): string {
  const { places } = layout.cell;
  const nodes = places.map((place) => `vec2i(${boundary.node(0, place)}, ${boundary.node(1, place)})`);
  const isBounded = layout.periodic.includes(false);
  return wgsl`
const PLACES = array(${places.map(placeLiteral)});
const NODES = array(${nodes});

fn advanceCell(cell: vec2i) {
  var fastest = 0.0;
  for (var slot = 0; slot < ${element.slots}; slot++) {
    if (!exists(cell, PLACES[slot])) { continue; }
    let index = indexOf(cell, slot);
#if ${isBounded}
    let next = advanceBounded(cell, index, PLACES[slot], NODES[slot]);
#else
    let next = advance(index);
#endif
    output[index] = next;
    if (weights.isLast != 0u && (slot == 0 || slot >= ${element.moments.length})) {
      fastest = max(fastest, inspect(next, siteOf(cell, PLACES[slot], timeAt(1.0))));
    }
  }
  if (weights.isLast != 0u) { reportRate(fastest); }
}`;
}

/** A whole stage in one pass: a thread reads its cell and those to the right and above, and advances all it owns. */
export function stageKernel(entry: string, scheme: HighOrder, shape: KernelShape): string {
  const gather = new Gather(scheme.element, (index) => `input[${index}]`, shape === 'tiles');
  return wgsl`
${scheme.problem.source?.wgsl ?? ''}
${momentFunctions(scheme)}
${pointFunctions(scheme)}
${boundaryPointFunctions(scheme)}
${advanceFunction(scheme)}

${entry}
  ${cellOfThread}
  let time = timeAt(stage.start);
  let inverseSpacing = 1.0 / ownPatch.cellSize;
  ${momentUpdate(scheme, gather)}
  ${pointUpdates(scheme, gather)}
  advanceCell(cell);
}`;
}

/** The polynomial of a cell, for the view. */
export function cellValueFunction(element: Element): string {
  const gather = new Gather(element, (index) => `nodes(${index})`);
  const terms = element.unknowns.map((unknown, u) => {
    const shape = element.monomials.map(([k, l], m) => [element.shapes[u][m], `power${k}.x * power${l}.y`] as const);
    return `${weightedSum(shape, '0f')} * ${gather.excess(unknown)}`;
  });
  return wgsl`
fn cellValue(tile: u32, cell: vec2i, local: vec2f) -> State {
  useTile(tile);
  let power0 = vec2f(1.0);
  ${unroll(element.degree, (k) => `let power${k + 1} = power${k} * (2.0 * local - 1.0);`)}
  ${gather.declareFor(`return ${gather.value()} + ${terms.join(' + ')};`)}
}`;
}
