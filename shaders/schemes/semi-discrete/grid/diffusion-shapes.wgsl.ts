import { linearEntry } from '../../../entry.wgsl.js';
import type { Workgroup } from '../../../storage/grid/storage.wgsl.js';
import { unroll, wgsl } from '../../../template.js';
import { COLUMNS_PER_WORKGROUP } from './columns.wgsl.js';

/** The ways in which a kernel comes by the nodes of `slopedNodeFunctions`. A slot reads from −2 to 4 half cells. */

const loadedAverages = wgsl`
fn averageAt(cells: vec2i) -> Average { return averageOf(node(AVERAGE, slotOf(ownCell + cells), 0, 0)); }
`;

/** For kernels that need a few edges only: `diffusiveEdgeFlux` is for the west or the south edge of a cell. */
export const singleEdgeFunctions: string = wgsl`
${loadedAverages}
var<private> nearby: array<State, 49>;

fn valuesAt(at: vec2i) -> State { return nearby[7 * at.y + at.x + 16]; }

// A loop to load and fixed indices to read: either the other way takes lavapipe several times as long to compile.
fn diffusiveEdgeFlux(cell: vec2i, axis: i32) -> State {
  ownCell = cell;
  let along = unitStep(1 - axis);
  for (var n = 0; n < 35; n++) {
    let at = (n % 5 - 2) * unitStep(axis) + (n / 5 - 2) * along;
    nearby[7 * at.y + at.x + 16] = loadValues(kindAt(at), cell + (at >> vec2u(1u)));
  }
  if (axis == 0) { return throughEdge(slopedAt(0, 0), slopedAt(0, 1), slopedAt(0, 2), 0); }
  return throughEdge(slopedAt(0, 0), slopedAt(1, 0), slopedAt(2, 0), 1);
}
`;

/** For hardware. A workgroup first shares out the nodes in and around its tile, and then each thread takes a slot. */
export const diffusionTiles = ([columns, rows]: Workgroup, ring: number): string => wgsl`
const TILE = vec2i(${columns}, ${rows});
const SHARED = TILE + 3;

var<workgroup> sharedValues: array<State, 4 * SHARED.x * SHARED.y>;
var<private> ownPlace: i32;

${loadedAverages}
fn valuesAt(at: vec2i) -> State {
  return sharedValues[ownPlace + (kindAt(at) * SHARED.y + (at.y >> 1u)) * SHARED.x + (at.x >> 1u)];
}

@compute @workgroup_size(TILE.x, TILE.y)
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(local_invocation_id) local: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (!isRunning()) { return; }
  usePatch(patches[workgroup.z]);
  let first = TILE * vec2i(workgroup.xy) - ${ring};
  for (var at = i32(thread); at < SHARED.x * SHARED.y; at += TILE.x * TILE.y) {
    let cell = min(first - 1 + vec2i(at % SHARED.x, at / SHARED.x), ownPatch.cells + 2);
    ${unroll(4, (kind) => `sharedValues[${kind} * SHARED.x * SHARED.y + at] = loadValues(${kind}, cell);`)}
  }
  workgroupBarrier();
  ownCell = first + vec2i(local.xy);
  ownPlace = (i32(local.y) + 1) * SHARED.x + i32(local.x) + 1;
  if (all(ownCell <= ownPatch.cells)) { _ = diffuseSlot(sillAt(0)); }
}
`;

/**
 * For software drivers. A thread climbs some rows of a column with a window on the nodes, whose indices are all known
 * when it is compiled.
 */
export const diffusionColumns = (ring: number): string => wgsl`
// It takes so many rows to fill the window.
const RUN_UP = 3;

var<private> window: array<array<State, 7>, 7>;
var<private> averageWindow: array<array<Average, 3>, 3>;
// The states of the window's top row.
var<private> topRow: array<State, 7>;

fn valuesAt(at: vec2i) -> State { return window[at.y + 2][at.x + 2]; }
fn averageAt(cells: vec2i) -> Average { return averageWindow[cells.y + 1][cells.x + 1]; }

fn raiseWindow(slot: i32) {
  ${unroll(5, (b) => `window[${b}] = window[${b + 2}];`)}
  ${unroll(2, (b) => `averageWindow[${b}] = averageWindow[${b + 1}];`)}
  let low = topRow;
  let middle = array(${unroll(7, (a) => `node(${a & 1 ? 'AVERAGE' : 'WEST'}, slot, ${(a >> 1) - 1}, 1)`, ', ')});
  topRow = array(${unroll(7, (a) => `node(${a & 1 ? 'SOUTH' : 'CORNER'}, slot, ${(a >> 1) - 1}, 2)`, ', ')});
  ${unroll(7, (a) => `window[6][${a}] = toDiffused(topRow[${a}]);`)}
  ${unroll(4, (n) => `window[5][${2 * n}] = toDiffused(middle[${2 * n}]);`)}
  ${unroll(3, (n) => {
    const [west, own, east] = [2 * n, 2 * n + 1, 2 * n + 2];
    return `averageWindow[2][${n}] = averageOf(middle[${own}]);
  window[5][${own}] = diffusedCentre(ownCell.y + 1, middle[${own}], low[${west}], low[${own}], low[${east}], middle[${west}], middle[${east}],
    topRow[${west}], topRow[${own}], topRow[${east}]);`;
  })}
}

${linearEntry(COLUMNS_PER_WORKGROUP)}
  let span = launch.cells + 1 + ${ring};
  let bands = (span.y + launch.rows - 1) / launch.rows;
  let band = i32(thread) / span.x;
  let patchNumber = band / bands;
  if (!isRunning() || patchNumber >= launch.patches) { return; }
  usePatch(patches[patchNumber]);
  let first = vec2i(i32(thread) % span.x, band % bands * launch.rows) - ${ring};
  var sill = Sill();
  for (var j = first.y - RUN_UP; j <= min(first.y + launch.rows - 1, launch.cells.y); j++) {
    ownCell = vec2i(first.x, j);
    raiseWindow(slotOf(ownCell));
    if (j == first.y) { sill = sillAt(0); }
    if (j >= first.y) { sill = diffuseSlot(sill); }
  }
}
`;
