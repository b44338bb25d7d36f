import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

export const WORKGROUP_SIZE = 64;

/** Counts, and where each table starts in its buffer. src/schemes/semi-discrete/polygons/gpu-tables.ts fills them. */
// prettier-ignore
export const TABLE_WORDS = [
  'cells', 'firstMiddle', 'unknowns', 'edges', 'boundaryCount', 'queueThreads', 'firstOwn', 'ownCount',
  // In `shapes`, after the corners.
  'edgeShapes', 'cellShapes',
  // In `links`, after the start of each point's slots.
  'pointSlots', 'places', 'stepFactors', 'boundaryEdges', 'spokes', 'cellStarts', 'cornerCells', 'slotShapes', 'moments',
  'sharpness', 'jumpShares',
  // In `work`, after the fluxes.
  'boundaryFluxes', 'coefficients', 'sources', 'damping', 'bed',
  'losses', 'diffusiveRates', 'middlePasses', 'vertexPasses', 'arrivalPasses', 'ringRates',
  // In `marks.words`, after a word for each unknown.
  'queue', 'strayPoints', 'jumps', 'normalFields', 'potentials', 'edgeFields', 'fieldRates',
  'spareHeats', 'resistiveFields', 'pressureExcess', 'hoopStresses',
] as const;

/** Set in the start of a point's slots if it lies on a boundary. Added to a boundary edge's index, it stands for its twin. */
export const ON_BOUNDARY = 2 ** 31;
export const SPOKE_WORDS = 5;
export const SLOT_WORDS = 7;
export const edgeEntries = (isDirect: boolean): number => (isDirect ? 5 : 3);

/** Reads `shapes: array<vec2u>` and `links: array<u32>`. `entries` is the length of an edge's record. */
export function tableFunctions(
  { isTriangles, tracers }: Pick<Design, 'isTriangles' | 'tracers'>,
  entries: number,
): string {
  return wgsl`
struct Tables { spans: vec4f, bounds: vec2f, ${TABLE_WORDS.map((name) => `${name}: u32`)}${tracers ? `, tracers: array<vec4f, ${tracers.count}>` : ''} }
const ON_BOUNDARY = ${ON_BOUNDARY}u;

// Whether this rank counts a cell.
fn isOwn(cell: u32) -> bool { return cell - tables.firstOwn < tables.ownCount; }

fn number(at: u32) -> f32 { return bitcast<f32>(links[at]); }
fn pair(at: u32) -> vec2f { return vec2f(number(at), number(at + 1u)); }
fn placeOf(unknown: u32) -> vec2f { return pair(tables.places + 2u * unknown); }
fn outward(side: vec2f) -> vec2f { return vec2f(side.y, -side.x); }
fn wedge(a: vec2f, b: vec2f) -> f32 { return a.x * b.y - a.y * b.x; }

fn vertexOf(corner: u32) -> u32 { return shapes[2u * corner].x; }
fn edgeOf(corner: u32) -> u32 { return shapes[2u * corner].y >> 1u; }
fn middleOf(corner: u32) -> u32 { return tables.firstMiddle + edgeOf(corner); }
// 1 if the edge's normal points out of the corner's cell, else −1.
fn signOf(corner: u32) -> f32 { return 1.0 - 2.0 * f32(shapes[2u * corner].y & 1u); }
fn offsetOf(corner: u32) -> vec2f { return bitcast<vec2f>(shapes[2u * corner + 1u]); }

fn inverseArea(cell: u32) -> f32 { return bitcast<f32>(shapes[tables.cellShapes + cell].x); }
fn perimeterOverArea(cell: u32) -> f32 { return bitcast<f32>(shapes[tables.cellShapes + cell].y); }

// The normal points from the cell of the corner 'left' to that of 'right'.
struct Edge { start: u32, end: u32, left: u32, right: u32, normal: vec2f, size: f32 }

fn edgeAt(index: u32) -> Edge {
  let at = tables.edgeShapes + ${entries}u * index;
  let ends = shapes[at];
  let corners = shapes[at + 1u];
  let side = bitcast<vec2f>(shapes[at + 2u]);
  let size = length(side);
  return Edge(ends.x, ends.y, corners.x, corners.y, outward(side) * (1.0 / size), size);
}

// The corner across a corner's edge, or ON_BOUNDARY and more.
fn twinOf(corner: u32) -> u32 {
  let corners = shapes[tables.edgeShapes + ${entries}u * edgeOf(corner) + 1u];
  return select(corners.x, corners.y, corners.x == corner);
}

// A point on the boundary, with the edges before and after it and their sites there. At a midpoint both are the same.
struct BoundaryPoint { point: u32, before: Edge, after: Edge, sites: vec2u }

// Each boundary edge has two: the vertex at its start, and its midpoint.
fn boundaryPointAt(thread: u32) -> BoundaryPoint {
  let index = thread >> 1u;
  let isMiddle = (thread & 1u) == 1u;
  let arrival = select(links[tables.boundaryEdges + 2u * index + 1u], index, isMiddle);
  let after = edgeAt(links[tables.boundaryEdges + 2u * index]);
  return BoundaryPoint(
    select(after.start, tables.firstMiddle + links[tables.boundaryEdges + 2u * index], isMiddle),
    edgeAt(links[tables.boundaryEdges + 2u * arrival]),
    after,
    select(vec2u(3u * arrival + 2u, 3u * index), vec2u(3u * index + 1u), isMiddle));
}

fn entriesOf(point: u32) -> vec2u {
  return vec2u(links[point - tables.cells], links[point - tables.cells + 1u]) & vec2u(~ON_BOUNDARY);
}
fn slotOf(entry: u32) -> u32 { return links[tables.pointSlots + entry]; }
fn isOnBoundary(point: u32) -> bool { return links[point - tables.cells] >= ON_BOUNDARY; }

fn slotsOf(cell: u32) -> vec2u { return 2u * cornersOf(cell); }

// The outward normal of a cell's side, as long as that side.
fn sideNormal(corners: vec2u, side: u32) -> vec2f {
  return outward(offsetOf(corners.x + select(0u, side + 1u, side + 1u < sideCount(corners))) - offsetOf(corners.x + side));
}

fn pointOf(slot: u32) -> u32 { return select(vertexOf(slot >> 1u), middleOf(slot >> 1u), (slot & 1u) == 1u); }
fn simpson(slot: u32) -> f32 { return select(1.0 / 6.0, 2.0 / 3.0, (slot & 1u) == 1u); }

#if ${isTriangles}
const CENTRE_WEIGHT = 0.45;
fn cellOf(corner: u32) -> u32 { return corner / 3u; }
fn cornersOf(cell: u32) -> vec2u { return 3u * cell + vec2u(0u, 3u); }
// A constant, so that compilers unroll the loops over sides.
fn sideCount(corners: vec2u) -> u32 { return 3u; }
fn nextCorner(corner: u32) -> u32 { return select(corner + 1u, corner - 2u, corner % 3u == 2u); }
fn slotWeight(slot: u32) -> f32 { return select(1.0 / 20.0, 2.0 / 15.0, (slot & 1u) == 1u); }

fn slotPlace(slot: u32) -> vec2f {
  return mix(offsetOf(slot >> 1u), offsetOf(nextCorner(slot >> 1u)), 0.5 * f32(slot & 1u));
}

fn slotNormal(slot: u32) -> vec2f {
  let next = nextCorner(slot >> 1u);
  return outward(offsetOf(next) - offsetOf(select(nextCorner(next), slot >> 1u, (slot & 1u) == 1u)));
}
#else
const CENTRE_WEIGHT = 0.5;
fn cellOf(corner: u32) -> u32 { return links[tables.cornerCells + corner]; }
fn cornersOf(cell: u32) -> vec2u { return vec2u(links[tables.cellStarts + cell], links[tables.cellStarts + cell + 1u]); }
fn sideCount(corners: vec2u) -> u32 { return corners.y - corners.x; }
fn nextCorner(corner: u32) -> u32 {
  let corners = cornersOf(cellOf(corner));
  return select(corners.x, corner + 1u, corner + 1u < corners.y);
}
fn slotPlace(slot: u32) -> vec2f { return pair(tables.slotShapes + ${SLOT_WORDS}u * slot); }
fn slotNormal(slot: u32) -> vec2f { return pair(tables.slotShapes + ${SLOT_WORDS}u * slot + 2u); }

fn slotWeight(slot: u32) -> f32 {
  return 0.25 * simpson(slot) * dot(slotPlace(slot), slotNormal(slot)) * inverseArea(cellOf(slot >> 1u));
}
#endif
`;
}
