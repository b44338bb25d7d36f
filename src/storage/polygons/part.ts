import { numberEdges } from '../../mesh/connectivity.js';
import { indicesWhere, NONE } from '../../mesh/edges.js';
import { cellCount } from '../../mesh/geometry.js';
import type { UnstructuredMesh } from '../../mesh/mesh.js';
import type { Holding, Holdings, Part } from '../../numerics/split/part.js';
import type { Problem } from '../../solver/problem.js';
import { portionOf, type Team } from '../../solver/team.js';
import { layoutOf, reorderCells, type Layout } from './layout.js';

/** The boundary where a rank's cells end. No mesh can have a group of this name. */
export const CUT = '\0cut';
const FEWEST_CELLS = 16;

export const mostRanksOnPolygons = ({ mesh }: Problem<UnstructuredMesh>): number =>
  Math.floor(cellCount(mesh) / FEWEST_CELLS);

/** Some cells of a whole layout. They keep their order, so every sum over them rounds as it does there. */
export interface PartLayout extends Layout {
  /** Per unknown, its number in the whole layout. */
  readonly inWhole: Uint32Array;
  readonly isBorrowed: Uint8Array;
}

/** The cells from `first` to `end`, and so many rings of those that share a vertex with them. */
function cellsAround(
  { cells, cornerVertices, cellCount: count, vertexCount }: Layout,
  [first, end]: number[],
  rings: number,
): Uint32Array {
  const isKept = new Uint8Array(count).fill(1, first, end);
  const isReached = new Uint8Array(vertexCount);
  for (let ring = 0; ring < rings; ring++) {
    for (let corner = 0; corner < cells.length; corner++) isReached[cornerVertices[corner]] |= isKept[cells[corner]];
    for (let corner = 0; corner < cells.length; corner++) isKept[cells[corner]] |= isReached[cornerVertices[corner]];
  }
  return indicesWhere(count, (cell) => isKept[cell] === 1);
}

/** A rank owns a stretch of Morton's curve, and the points that its cells are the first to reach. */
export function partOf(whole: Layout, team: Team, rings: number): PartLayout {
  const [first, end] = portionOf(whole.cellCount, team);
  const kept = cellsAround(whole, [first, end], rings);
  const groups = [...whole.mesh.groups, { name: CUT, aliases: [], edges: new Uint32Array() }];
  const mesh = { ...reorderCells(whole.mesh, kept), groups };
  const [cells, sources] = [0, 1].map(() => new Uint32Array(mesh.cellNodes.length));
  const cornerFor = new Uint32Array(whole.next.length).fill(NONE);
  kept.forEach((source, cell) => {
    for (
      let corner = mesh.cellStarts[cell], from = whole.mesh.cellStarts[source];
      corner < mesh.cellStarts[cell + 1];
      corner++, from++
    )
      [cells[corner], sources[corner], cornerFor[from]] = [cell, from, corner];
  });
  const next = sources.map((from) => cornerFor[whole.next[from]]);
  const twins = sources.map((from) => cornerFor[whole.twins[from]] ?? NONE);
  const links = numberEdges({ cells, next, twins });
  const edgeGroups = links.edgeCorners.map((corner) => {
    const isCut = twins[corner] === NONE && whole.twins[sources[corner]] !== NONE;
    return isCut ? groups.length - 1 : whole.edgeGroups[whole.cornerEdges[sources[corner]]];
  });
  const order = kept.map((cell) => whole.order[cell]);
  const layout = layoutOf(mesh, { ...links, edgeGroups, nodes: mesh.nodes }, order);

  const ownCells = [kept.indexOf(first), kept.indexOf(first) + end - first] as const;
  const inWhole = new Uint32Array(layout.unknowns);
  const isBorrowed = new Uint8Array(layout.unknowns).fill(1).fill(0, ...ownCells);
  inWhole.set(kept);
  for (let slot = layout.slotPoints.length - 1; slot >= 0; slot--) {
    inWhole[layout.slotPoints[slot]] = whole.slotPoints[2 * sources[slot >> 1] + (slot & 1)];
    isBorrowed[layout.slotPoints[slot]] = isBorrowed[cells[slot >> 1]];
  }
  return { ...layout, inradii: layout.inradii.map((_, k) => whole.inradii[inWhole[k]]), ownCells, inWhole, isBorrowed };
}

/** The bytes that a solver keeps for each unknown, for each cell's share of first order, and for each edge's field. */
export type PlaneBytes = Readonly<Record<'unknowns' | 'lowOrder' | 'edges', number>>;

/** The unknowns that have an entry in a plane. */
const extentOf = (plane: string, { cellCount: cells, firstMiddle, unknowns }: Layout): number[] =>
  plane === 'edges' ? [firstMiddle, unknowns] : [0, plane === 'lowOrder' ? cells : unknowns];

/** The planes are the stores too, in their order. */
export function polygonHoldings(part: PartLayout, whole: Layout, planes: PlaneBytes): Holdings {
  const { inWhole, isBorrowed } = part;
  const [own, borrowed]: Holding[][] = [[], []];
  Object.entries(planes).forEach(([plane, bytes], store) => {
    const [[first, end], [firstInWhole]] = [extentOf(plane, part), extentOf(plane, whole)];
    for (let start = first, after = first + 1; start < end && bytes > 0; after++) {
      if (after < end && inWhole[after] === inWhole[after - 1] + 1 && isBorrowed[after] === isBorrowed[start]) continue;
      const span = { plane, first: (inWhole[start] - firstInWhole) * bytes, length: (after - start) * bytes };
      (isBorrowed[start] ? borrowed : own).push({ ...span, store, at: (start - first) * bytes });
      start = after;
    }
  });
  return { own, borrowed: borrowed.filter(({ plane }) => plane !== 'lowOrder') };
}

/** For the leader: all of a plane. */
export function gatherPlane(part: Part, whole: Layout, plane: keyof PlaneBytes, bytes: number): Promise<ArrayBuffer> {
  const [first, end] = extentOf(plane, whole);
  return part.gather({ plane, first: 0, length: (end - first) * bytes });
}

/** The listed entries of an array, with `width` numbers to each. */
export function pickPart<T extends Float32Array | Float64Array>(whole: T, entries: Uint32Array, width: number): T {
  const part = new (whole instanceof Float32Array ? Float32Array : Float64Array)(entries.length * width);
  entries.forEach((source, k) => part.set(whole.subarray(source * width, (source + 1) * width), k * width));
  return part as T;
}
