import { wgsl } from '../../../template.js';

// Software drivers take about a tenth of a second to compile each read of a buffer, so kernels loop where they can.

/** Defines `NAME(cell, node) -> State`, which reads a buffer with the layout of a patch's nodes. */
export function fieldReader(name: string, buffer: string): string {
  return `fn ${name}(cell: vec2i, node: vec2i) -> State { return ${buffer}[nodeIndex(cell, node)]; }`;
}

/** Defines `NAME(cell) -> Nine` from a reader of nodes. */
export function cellReader(name: string, reader: string): string {
  return wgsl`
fn ${name}(cell: vec2i) -> Nine {
  return Nine(
    ${reader}(cell, vec2i(0, 0)), ${reader}(cell, vec2i(1, 0)), ${reader}(cell, vec2i(2, 0)),
    ${reader}(cell, vec2i(0, 1)), ${reader}(cell, vec2i(1, 1)), ${reader}(cell, vec2i(2, 1)),
    ${reader}(cell, vec2i(0, 2)), ${reader}(cell, vec2i(1, 2)), ${reader}(cell, vec2i(2, 2)));
}`;
}

/**
 * The twin of `Lattice`, on the buffer `nodes`. A node is a cell and an offset from its south-west corner, in half
 * cells; at a centre `stored` gives the average. The step runs from `stage.start` to `stage.end` of the clock's.
 */
export const latticeFunctions: string = wgsl`
const AT_CORNER = vec2i(0, 0);
const AT_WEST = vec2i(0, 1);
const AT_SOUTH = vec2i(1, 0);
const AT_CENTRE = vec2i(1, 1);

fn cellSize() -> vec2f { return ownPatch.cellSize; }
fn stepSize() -> f32 { return clock.dt * (stage.end - stage.start); }

fn siteOf(cell: vec2i, node: vec2i, share: f32) -> vec3f {
  return vec3f(placeOf(cell, 0.5 * vec2f(node)), timeAt(stage.start + share * (stage.end - stage.start)));
}

fn nodeIndex(cell: vec2i, node: vec2i) -> u32 {
  let kind = (CORNER + (node.y & 1) + 2 * (node.x & 1)) & 3;
  return indexOf(kind, slotOf(cell), node.x >> 1u, node.y >> 1u);
}

${fieldReader('stored', 'nodes')}

// The nine nodes of a cell, row by row.
alias Nine = array<State, 9>;
${cellReader('storedCell', 'stored')}

fn centreOf(nine: Nine) -> State {
  return centreValue(nine[4], nine[0], nine[1], nine[2], nine[3], nine[5], nine[6], nine[7], nine[8]);
}

fn parabola(low: State, middle: State, high: State, offset: f32) -> State {
  return middle + offset * (high - low + 2.0 * offset * (high - middle + (low - middle)));
}

fn interpolate(nine: Nine, offset: vec2f) -> State {
  let below = parabola(nine[0], nine[1], nine[2], offset.x);
  let level = parabola(nine[3], nine[4], nine[5], offset.x);
  let above = parabola(nine[6], nine[7], nine[8], offset.x);
  return parabola(below, level, above, offset.y);
}

// A cell, and an offset from its centre in cell widths.
struct Location { cell: vec2i, offset: vec2f }

// Finds the place at an offset from a node, among the cells within one cell width of it.
fn locate(cell: vec2i, node: vec2i, offset: vec2f) -> Location {
  let place = 0.5 * vec2f(node) + offset / cellSize();
  let shift = clamp(vec2i(floor(place)), vec2i(-1), node);
  return Location(cell + shift, place - vec2f(shift) - 0.5);
}
`;

/** Defines `evolvePoints(cell, end)` from `valueAfter(cell, node, isFull) -> State`, for half the step or all of it. */
export const evolveEachPoint: string = wgsl`
fn spanOf(isFull: bool) -> f32 { return select(0.5, 1.0, isFull) * stepSize(); }

fn evolvePoints(cell: vec2i, end: vec2i) {
  for (var task = 0; task < 6; task++) {
    let node = vec2i(task >> 2u, (task >> 1u) & 1);
    if (any(cell + node > end)) { continue; }
    let isFull = (task & 1) == 1;
    let value = valueAfter(cell, node, isFull);
    if (isFull) { results[nodeIndex(cell, node)] = value; } else { halves[nodeIndex(cell, node)] = value; }
  }
}`;
