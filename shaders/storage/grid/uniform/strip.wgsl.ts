import { float, unroll, wgsl } from '../../../template.js';

/** What a shader needs to know of a `Layout`. */
export interface ShaderLayout {
  readonly slots: number;
  readonly margin: number;
}

export interface ShaderPlace {
  readonly x: number;
  readonly y: number;
}

export const WORKGROUP = 64;
export const MOST_STAGES = 12;

export const placeLiteral = ({ x, y }: ShaderPlace): string => `vec2f(${float(x)}, ${float(y)})`;

/** The addresses in a strip of rows. They need `strip: Strip`. Cells count from the strip's own first row. */
export function stripStorage({ slots, margin }: ShaderLayout): string {
  return wgsl`
struct Strip {
  cells: vec2i,
  // The number of cells where indices wrap around, and otherwise zero.
  period: vec2i,
  // The first cell with unknowns: −1 where there are points on the lower boundary.
  firstCell: vec2i,
  firstRow: i32,
  gridRows: i32,
  origin: vec2f,
  spacing: vec2f,
}

fn wrapped(cell: vec2i) -> vec2i {
  var inside = cell;
  ${unroll(margin, () => 'inside += strip.period * (vec2i(inside < vec2i(0)) - vec2i(inside >= strip.cells));')}
  return inside;
}

fn rowWidth() -> i32 { return strip.cells.x + ${2 * margin}; }
fn stripLength() -> u32 { return u32((strip.cells.y + ${2 * margin}) * ${slots} * rowWidth()); }

fn indexOf(cell: vec2i, slot: i32) -> u32 {
  let inside = wrapped(cell) + ${margin};
  return u32((inside.y * ${slots} + slot) * rowWidth() + inside.x);
}

fn gridCell(cell: vec2i) -> vec2i { return cell + vec2i(0, strip.firstRow); }
fn gridCells() -> vec2i { return vec2i(strip.cells.x, strip.gridRows); }

fn siteOf(cell: vec2i, place: vec2f, time: f32) -> vec3f {
  return vec3f(strip.origin + (vec2f(gridCell(cell)) + place) * strip.spacing, time);
}

// Of the cells before the first, only the points on the boundary exist.
fn exists(cell: vec2i, place: vec2f) -> bool { return all((cell >= vec2i(0)) | (place == vec2f(1.0))); }
`;
}

/** Follows `linearEntry`, and defines `cell: vec2i`. */
export const cellOfThread: string = wgsl`
  let columns = u32(strip.cells.x - strip.firstCell.x);
  let row = thread / columns;
  let cell = strip.firstCell + vec2i(vec2u(thread - row * columns, row));
  if (!isRunning() || cell.y >= strip.cells.y) { return; }
`;

/** Needs `rateOf(state, site) -> f32` from the scheme. */
export const inspection: string = wgsl`
// Vetoes the step if a state is inadmissible, and returns its rate.
fn inspect(state: State, site: vec3f) -> f32 {
  if (isAdmissible(state)) { return rateOf(state, site); }
  vetoStep(state, site.xy);
  return 0.0;
}
`;

/** The end of a Runge-Kutta stage, for kernels with `STAGE_BINDINGS`. */
export const stageFunctions: string = wgsl`
struct Share { stage: u32, weight: f32, spare: vec2f }
// The slopes that lead to this stage's result. The stage's own is the last of them.
struct Weights { stage: u32, isLast: u32, count: u32, spare: u32, shares: array<Share, ${MOST_STAGES}> }

fn storedSlope(index: u32) -> State { return slopes[weights.stage * stripLength() + index]; }
fn storeSlope(index: u32, slope: State) { slopes[weights.stage * stripLength() + index] = slope; }

// The next value of an unknown whose slope this thread has stored.
fn advance(index: u32) -> State {
  var sum = State();
  for (var k = 0u; k < weights.count; k++) {
    sum += weights.shares[k].weight * slopes[weights.shares[k].stage * stripLength() + index];
  }
  return start[index] + clock.dt * sum;
}
`;

export function measureKernel(entry: string, stateSlots: readonly (ShaderPlace & { slot: number })[]): string {
  return wgsl`
const PLACES = array(${stateSlots.map(placeLiteral)});
const SLOTS = array(${stateSlots.map(({ slot }) => `${slot}i`)});

${entry}
  ${cellOfThread}
  for (var k = 0; k < ${stateSlots.length}; k++) {
    if (!exists(cell, PLACES[k])) { continue; }
    reportRate(inspect(input[indexOf(cell, SLOTS[k])], siteOf(cell, PLACES[k], timeAt(0.0))));
  }
}`;
}

/** Copies the edge rows of one strip into the margin of another. */
export function haloKernel(entry: string): string {
  return wgsl`
struct Span { source: u32, destination: u32, count: u32 }

${entry}
  if (isRunning() && thread < span.count) { output[span.destination + thread] = input[span.source + thread]; }
}`;
}

/** A GridField but for `cellValue`. Addresses depend on a strip's height only where it is the whole grid. */
export function stripField(layout: ShaderLayout & { nx: number; ny: number }, period: readonly number[]): string {
  return wgsl`
${stripStorage(layout)}
const strip = Strip(vec2i(${layout.nx}, ${layout.ny}), vec2i(${period}), vec2i(), 0, 0, vec2f(), vec2f());

fn cellAverage(tile: u32, cell: vec2i) -> State { return states(indexOf(cell, 0)); }
fn cellLimited(tile: u32, cell: vec2i) -> f32 { return 0.0; }
`;
}
