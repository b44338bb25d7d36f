import { cellSize, gridLine, isSolid, SIDES } from './mesh.js';
import type { BoundaryGroup, CartesianMesh, UnstructuredMesh } from './mesh.js';

/** Meshes of a rectangle, made from a grid. */

export interface Jitter {
  /** How far an inner node may move, as a share of the cell size. */
  readonly jitter: number;
  readonly seed: number;
}

/** A number in [0, 1) that depends on the seed and the index alone: the finaliser of MurmurHash3. */
function random(seed: number, index: number): number {
  let bits = Math.imul(seed + 1, 0x9e3779b9) + index;
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
}

/** Moves every node that is on no boundary to a random place in an ellipse about it. */
function shake(
  nodes: Float64Array,
  groups: readonly BoundaryGroup[],
  grid: CartesianMesh,
  { jitter, seed }: Jitter,
): void {
  const isFixed = new Uint8Array(nodes.length / 2);
  for (const { edges } of groups) for (const node of edges) isFixed[node] = 1;
  const [dx, dy] = cellSize(grid);
  for (let node = 0; jitter > 0 && node < isFixed.length; node++) {
    if (isFixed[node]) continue;
    const radius = jitter * Math.sqrt(random(seed, 2 * node));
    const angle = 2 * Math.PI * random(seed, 2 * node + 1);
    nodes[2 * node] += dx * radius * Math.cos(angle);
    nodes[2 * node + 1] += dy * radius * Math.sin(angle);
  }
}

function sideGroups(edges: readonly number[][]): BoundaryGroup[] {
  return SIDES.map((name, side) => ({ name, aliases: [], edges: Uint32Array.from(edges[side]) }));
}

function evenCells(cellNodes: Uint32Array, sides: number): Pick<UnstructuredMesh, 'cellStarts' | 'cellNodes'> {
  return { cellNodes, cellStarts: new Uint32Array(cellNodes.length / sides + 1).map((_, cell) => sides * cell) };
}

/** The cells of a grid that lie outside its obstacles, whose sides form the solid group `obstacles`. */
export function quadrilaterals(grid: CartesianMesh, jitter: Jitter): UnstructuredMesh {
  const [nx, ny] = grid.cells;
  const numbers = new Int32Array((nx + 1) * (ny + 1)).fill(-1);
  const places = new Float64Array(2 * numbers.length);
  let count = 0;
  const node = (i: number, j: number): number => {
    const at = j * (nx + 1) + i;
    if (numbers[at] >= 0) return numbers[at];
    places[2 * count] = gridLine(grid.x, nx, i);
    places[2 * count + 1] = gridLine(grid.y, ny, j);
    return (numbers[at] = count++);
  };
  const edges: number[][] = [[], [], [], [], []];
  const addSide = (side: number, isOuter: boolean, i: number, j: number, from: number, to: number): void => {
    if (isOuter || isSolid(grid, i, j)) edges[isOuter ? side : 4].push(from, to);
  };
  const cellNodes = new Uint32Array(4 * nx * ny);
  let filled = 0;
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      if (isSolid(grid, i, j)) continue;
      const ring = [node(i, j), node(i + 1, j), node(i + 1, j + 1), node(i, j + 1)];
      for (const corner of ring) cellNodes[filled++] = corner;
      addSide(0, i === 0, i - 1, j, ring[3], ring[0]);
      addSide(1, i === nx - 1, i + 1, j, ring[1], ring[2]);
      addSide(2, j === 0, i, j - 1, ring[0], ring[1]);
      addSide(3, j === ny - 1, i, j + 1, ring[2], ring[3]);
    }
  }
  const groups = sideGroups(edges);
  if (edges[4].length > 0)
    groups.push({ name: 'obstacles', aliases: [], edges: Uint32Array.from(edges[4]), isSolid: true });
  const nodes = places.slice(0, 2 * count);
  shake(nodes, groups, grid, jitter);
  return { kind: 'polygons', nodes, ...evenCells(cellNodes.slice(0, filled), 4), groups };
}

/** Negative for a clockwise triangle. */
function inradius(nodes: Float64Array, a: number, b: number, c: number): number {
  const bx = nodes[2 * b] - nodes[2 * a];
  const by = nodes[2 * b + 1] - nodes[2 * a + 1];
  const cx = nodes[2 * c] - nodes[2 * a];
  const cy = nodes[2 * c + 1] - nodes[2 * a + 1];
  const perimeter =
    Math.sqrt(bx * bx + by * by) + Math.sqrt(cx * cx + cy * cy) + Math.sqrt((bx - cx) ** 2 + (by - cy) ** 2);
  return (bx * cy - by * cx) / perimeter;
}

/** Two triangles per cell of a grid, cut along the diagonal that allows the longer time step. */
export function triangles(grid: CartesianMesh, jitter: Jitter): UnstructuredMesh {
  const { nodes, cellNodes: quads, groups } = quadrilaterals(grid, jitter);
  const cellNodes = new Uint32Array(1.5 * quads.length);
  for (let k = 0; k < quads.length; k += 4) {
    const [a, b, c, d] = [quads[k], quads[k + 1], quads[k + 2], quads[k + 3]];
    const rising = Math.min(inradius(nodes, a, b, c), inradius(nodes, a, c, d));
    const falling = Math.min(inradius(nodes, a, b, d), inradius(nodes, b, c, d));
    cellNodes.set(falling > rising * (1 + 1e-6) ? [a, b, d, b, c, d] : [a, b, c, a, c, d], 1.5 * k);
  }
  return { kind: 'triangles', nodes, ...evenCells(cellNodes, 3), groups };
}

/** Rows of 2·nx + 1 triangles, with every other row of nodes moved by half a cell. Equilateral if dy = dx·√3/2. */
export function staggeredTriangles(grid: CartesianMesh, jitter: Jitter): UnstructuredMesh {
  const [nx, ny] = grid.cells;
  const places: number[] = [];
  const rows = Array.from({ length: ny + 1 }, (_, j) =>
    Array.from({ length: nx + 1 + (j % 2) }, (_node, i) => {
      const line = Math.min(Math.max(i - (j % 2) / 2, 0), nx);
      return places.push(gridLine(grid.x, nx, line), gridLine(grid.y, ny, j)) / 2 - 1;
    }),
  );
  const cellNodes: number[] = [];
  const edges: number[][] = [[], [], [], []];
  for (let j = 0; j < ny; j++) {
    const [below, above] = [rows[j], rows[j + 1]];
    edges[0].push(above[0], below[0]);
    edges[1].push(below.at(-1)!, above.at(-1)!);
    for (let k = 0, low = 0, high = 0; k <= 2 * nx; k++) {
      if ((k + j) % 2 === 1) cellNodes.push(below[low], below[++low], above[high]);
      else cellNodes.push(below[low], above[high + 1], above[high++]);
    }
  }
  for (let i = 1; i < rows[0].length; i++) edges[2].push(rows[0][i - 1], rows[0][i]);
  for (let i = 1; i < rows[ny].length; i++) edges[3].push(rows[ny][i], rows[ny][i - 1]);
  const [nodes, groups] = [Float64Array.from(places), sideGroups(edges)];
  // The half triangles at the ends of a row leave less room than a grid's.
  shake(nodes, groups, grid, { ...jitter, jitter: 0.75 * jitter.jitter });
  return { kind: 'triangles', nodes, ...evenCells(Uint32Array.from(cellNodes), 3), groups };
}
