import { linearEntry } from '../../../entry.wgsl.js';
import { wgsl } from '../../../template.js';

/** As many threads as a processor's vector has lanes. */
export const COLUMNS_PER_WORKGROUP = 8;

/**
 * The candidate kernel for software drivers, after `candidateFunctions`. A thread climbs some rows of a column, and keeps
 * the nodes, the sensors and the edge that one row shares with the next. How many rows changes no result.
 */
export const columnsKernel: string = wgsl`
fn averagesAbove(slot: i32, a: Around) -> Around {
  return Around(a.n, a.nw, a.ne, a.own, a.nn, a.w, a.e, gaugeAt(slot, -1, 1), gaugeAt(slot, 1, 1),
    gaugeAt(slot, -2, 0), gaugeAt(slot, 2, 0), a.s, gaugeAt(slot, 0, 2));
}

fn senseWest(a: Around) -> vec4f { return sense(a.w, a.ww, a.own, a.sw, a.nw, aspects()); }
fn senseNorth(a: Around) -> vec4f { return sense(a.n, a.nw, a.ne, a.own, a.nn, aspects()); }

fn northEdge(cell: vec2i, c: Nodes, a: Around, trust: f32) -> Edge {
  return openEdge(c.nw, c.n, c.ne, c.average, a.n.state, Y, siteOf(cell, vec2f(0.5, 1.0)), trust);
}

fn climb(patchNumber: i32, first: vec2i, lastRow: i32) {
  var cell = first - vec2i(0, 1);
  var slot = slotOf(cell);
  var a = averagesAround(slot);
  var south = cellNodes(cell);
  var sensed = senseNorth(a);
  var sensedSouth = sense(a.own, a.w, a.e, a.s, a.n, aspects());
  var sensedSouthWest = senseWest(a);
  var southEdge = northEdge(cell, south, a, trustBetween(sensedSouth, sensed, 1));
  var westCorner = node(CORNER, slot, -1, 1);
  var westMidpoint = node(SOUTH, slot, -1, 1);
  while (cell.y < lastRow) {
    cell.y++;
    slot += ownPatch.pitch;
    a = averagesAbove(slot, a);
    let solids = solidsAt(slot);
    let c = nodesOver(cell, a.own.state, south.nw, south.n, south.ne);
    let sensedNorth = senseNorth(a);
    let sensedWest = senseWest(a);
    let westTrust = trustBetween(sensedWest, sensed, 0);
    let eastTrust = trustBetween(sensed, sense(a.e, a.own, a.ee, a.se, a.ne, aspects()), 0);
    let edges = Edges(
      openEdge(c.sw, c.w, c.nw, a.w.state, c.average, X, siteOf(cell, vec2f(0.0, 0.5)), westTrust),
      openEdge(c.se, c.e, c.ne, c.average, a.e.state, X, siteOf(cell, vec2f(1.0, 0.5)), eastTrust),
      southEdge, northEdge(cell, c, a, trustBetween(sensed, sensedNorth, 1)));
    enterCell(siteOf(cell, vec2f(0.5)), a);
    let proposed = proposeAverage(cell, c.average, interiorOf(cell, c), withWalls(edges, cell, c, solids), solids);
    var mark = judgeAverage(cell, proposed, a, solids);
    let west = withCentre(cell - vec2i(1, 0), a.w.state, westCorner, westMidpoint, c.sw, node(WEST, slot, -1, 0), c.w,
      node(CORNER, slot, -1, 1), node(SOUTH, slot, -1, 1), c.nw);
    mark |= proposePoint(CORNER, cell, cornerStencil(cell, c, west, south, solids), solids);
    mark |= proposePoint(WEST, cell, westStencil(cell, c, west, solids), solids);
    mark |= proposePoint(SOUTH, cell, southStencil(cell, c, south, solids), solids);
    storeElectric(cell, c.sw, junctionAt(cell, mat4x4f(sensedSouthWest, sensedSouth, sensedWest, sensed)), vec4f(1.0), solids);
    storeMark(patchNumber, cell, mark);
    south = c;
    sensedSouthWest = sensedWest;
    sensedSouth = sensed;
    sensed = sensedNorth;
    southEdge = edges.north;
    westCorner = west.nw;
    westMidpoint = west.n;
  }
}

// Threads run on from one band of rows or one patch to the next, so that narrow patches leave no lane idle.
${linearEntry(COLUMNS_PER_WORKGROUP)}
  let span = launch.cells + 1 + RING;
  let bands = (span.y + launch.rows - 1) / launch.rows;
  let band = i32(thread) / span.x;
  let patchNumber = band / bands;
  if (!isRunning() || patchNumber >= launch.patches) { return; }
  usePatch(patches[patchNumber]);
  let first = vec2i(i32(thread) % span.x, band % bands * launch.rows) - RING;
  climb(patchNumber, first, min(first.y + launch.rows - 1, launch.cells.y));
  reportTally(tally);
}
`;
