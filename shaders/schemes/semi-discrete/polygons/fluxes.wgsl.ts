import { wgsl } from '../../../template.js';
import { diffuses, hasCellPass, hasCellSource, isDirect, type Design } from './design.js';
import { edgeEntries } from './tables.wgsl.js';
import { boundedChange } from './tracers.wgsl.js';

/** The flux through each inner edge, and on plain triangles the update of its midpoint, which reads the same states. */
export function edgeFunction(design: Design): string {
  return wgsl`
fn updateEdge(index: u32) {
#if ${design.limiter === 'mood'}
  if (index == 0u) { atomicStore(&marks.queued, 0u); }
#endif
  let edge = edgeAt(index);
  if (edge.right >= ON_BOUNDARY) { return; }
  let point = tables.firstMiddle + index;
  let site = siteOf(point);
  let first = input[edge.start];
  let state = input[point];
  let last = input[edge.end];
  var crossing = simpsonFlux(first, state, last, edge, site);
#if ${diffuses(design)}
  crossing = withDiffusion(crossing, edge, diffuseAtMiddle(edge));
#endif
#if ${design.tracers !== undefined}
  crossing = boundCrossing(crossing, innerLowCrossing(point, edge), edge, state);
#endif
#if ${design.limiter === 'blend'}
  crossing = blendFlux(point, edge, crossing, averageAt(2u * edge.left + 1u), averageAt(2u * edge.right + 1u), site);
#endif
#if ${isDirect(design)}
  // Per cell: one over the signed height of its third vertex, and how far along the edge that lies.
  let at = tables.edgeShapes + ${edgeEntries(true)}u * index;
  let left = bitcast<vec2f>(shapes[at + 3u]);
  let right = bitcast<vec2f>(shapes[at + 4u]);
  let span = last - first;
  let fromLeft = -left.x * ((last - state) - left.y * span + 3.0 * (summaryOf(cellOf(edge.left)) - state));
  let fromRight = -right.x * ((last - state) - right.y * span + 3.0 * (summaryOf(cellOf(edge.right)) - state));
  let across = 0.5 * (fromLeft + fromRight);
  let along = -outward(edge.normal) / edge.size;
  let residual = residualOf(state, along.x * span + edge.normal.x * across, along.y * span + edge.normal.y * across, vec2f(), site);
  let change = pointChange(point, state, residual, 0.5 * (fromLeft - fromRight), site);
  let mark = ${design.limiter === 'mood' ? 'noteJump(index, first, state, last, edge.size * (fromLeft - fromRight))' : '0u'};
  output[point] = settle(point, state, ${boundedChange(design, 'change')}, mark);
#endif
  storeCrossing(index, scaleCrossing(crossing, edge.size));
}
`;
}

/** Updates an average from what leaves its cell. */
export function averageFunction(design: Design): string {
  return wgsl`
// Adds what the cell's source gives in a step.
fn withSource(sum: State, cell: u32) -> State {
#if ${hasCellSource(design)}
  return sum + stepOf(cell) * work[tables.sources + cell];
#else
  return sum;
#endif
}

fn updateAverage(cell: u32, average: State, leaving: Crossing) {
  let factor = -stepOf(cell) * inverseArea(cell);
#if ${design.isTransported}
  let result = combine(cell, average, withSource(factor * leaving.flux, cell));
  output[cell] = result;
  // The limiters keep the heat positive that the average would have with the source of Godunov and Powell.
  storeNumber(tables.spareHeats + cell, heatGain(result, (stage.weight * factor * leaving.field) * divergenceSource(average)));
#else
  output[cell] = combine(cell, average, withSource(factor * withDivergence(leaving.flux, average, leaving.field), cell)${design.isAxisymmetric ? ' + stepOf(cell) * ringForce(cell, average)' : ''});
#endif
}
`;
}

/** The high-order update of the averages. With MOOD it queues the cells that need a closer look. */
export function advanceCellFunction(design: Design): string {
  const { limiter } = design;
  return wgsl`
${averageFunction(design)}

fn advanceCell(cell: u32) {
#if ${!hasCellPass(design)}
  prepareCell(cell);
#endif
  let average = input[cell];
  let ratio = stepOf(cell) * perimeterOverArea(cell);
  var leaving: Crossing;
  var isCalm = true;
  var pointMarks = 0u;
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) {
    let corner = corners.x + side;
    let crossing = scaleCrossing(storedCrossing(edgeOf(corner)), signOf(corner));
    leaving = Crossing(leaving.flux + ${design.isAxisymmetric ? 'ringWeight(corner) * ' : ''}crossing.flux, leaving.field + crossing.field);
#if ${limiter !== 'none'}
    pointMarks |= marks.words[middleOf(corner)];
#endif
#if ${limiter === 'mood'}
    let normal = sideNormal(corners, side);
    let perLength = inverseSqrt(dot(normal, normal));
    let stepped = sideState(average, scaleCrossing(crossing, perLength), perLength * normal, ratio, siteOf(cell));
    pointMarks |= marks.words[vertexOf(corner)];
    isCalm &= isSafe(withSource(stepped, cell));
#endif
  }
  updateAverage(cell, average, leaving);
#if ${limiter !== 'none'}
  tally.sensed = u32(isOwn(cell) & (lowOrderOf(cell) > 1.0 - SENSED_BELOW));
#endif
#if ${limiter === 'mood'}
  if (!isCalm | ((pointMarks | marks.words[cell]) != 0u)) {
    if (!isCalm | ((pointMarks & REPLACED) != 0u)) { setLowOrder(cell, 1.0); }
    tally.isQueued = true;
    tally.cell = cell;
  }
#elif ${limiter === 'blend'}
  if ((pointMarks | marks.words[cell]) != 0u) {
    if (pointMarks != 0u) { setLowOrder(cell, 1.0); }
    tally.limited = u32(isOwn(cell));
  }
#endif
}
`;
}

/** The first-order flux through an edge. */
export const lowCrossingFunction = (design: Design): string => wgsl`
fn innerLowCrossing(point: u32, edge: Edge) -> Crossing {
  var low = rusanov(averageAt(2u * edge.left + 1u), averageAt(2u * edge.right + 1u), input[point], edge.normal, siteOf(point));
#if ${diffuses(design)}
  low.flux += lowDiffusion(point, edge, siteOf(point)).flux;
#endif
  return low;
}

// Times the edge's length. The boundary pass has stored those of its own edges.
fn lowCrossing(index: u32) -> Crossing {
  let edge = edgeAt(index);
  if (edge.right >= ON_BOUNDARY) { return storedCrossing(tables.boundaryFluxes + edge.right - ON_BOUNDARY); }
  return scaleCrossing(innerLowCrossing(tables.firstMiddle + index, edge), edge.size);
}
`;
