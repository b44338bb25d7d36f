import { describeNode, NONE } from '../edges.js';
import type { Polygons } from '../mesh.js';
import type { Draft } from './draft.js';

/** Checked cells, with the way between their nodes and the file's tags. */
export interface DraftCells extends Polygons {
  readonly tags: Float64Array;
  /** The node of a tag: NONE if no cell uses it, and nothing if the file lacks it. */
  nodeOf(tag: number): number | undefined;
}

export const missingNode = (tag: number): string => `node ${tag} is not in the file. Write the mesh again.`;

/** Finds a node's position in the file by its tag: in a table where the tags are dense, else in a map. */
function indexTags({ nodeTags, nodePlaces, nodeSource }: Draft): (tag: number) => number | undefined {
  const tags = nodeTags.values;
  const dense = new Uint32Array(2 * tags.length + 2).fill(NONE);
  const sparse = new Map<number, number>();
  const isDense = (tag: number): boolean => tag >= 0 && tag < dense.length;
  const find = (tag: number): number | undefined =>
    isDense(tag) ? (dense[tag] === NONE ? undefined : dense[tag]) : sparse.get(tag);
  tags.forEach((tag, index) => {
    if (find(tag) !== undefined) nodeSource.fail(`node ${tag} is given twice. Keep one.`, nodePlaces.values[index]);
    if (isDense(tag)) dense[tag] = index;
    else sparse.set(tag, index);
  });
  return find;
}

function checkPlane({ coordinates, nodePlaces, nodeSource }: Draft, used: Uint32Array): void {
  const xyz = coordinates.values;
  const offset = (index: number, axis: number): number => Math.abs(xyz[3 * index + axis] - xyz[3 * used[0] + axis]);
  const extent = used.reduce((most, index) => Math.max(most, offset(index, 0), offset(index, 1)), 0);
  const level = xyz[3 * used[0] + 2];
  const stray = used.find((index) => offset(index, 2) > 1e-7 * extent + 1e-14 * Math.abs(level));
  if (stray === undefined) return;
  nodeSource.fail(
    `this node has z = ${xyz[3 * stray + 2]} and another z = ${level}. ` +
      'Surface meshes are not supported: the mesh must lie in a plane z = const.',
    nodePlaces.values[stray],
  );
}

/** Numbers the nodes that cells use, in the file's order. */
function numberNodes(draft: Draft): Omit<DraftCells, 'cellStarts'> {
  const indexOf = indexTags(draft);
  const numbers = new Uint32Array(draft.nodeTags.length).fill(NONE);
  const [corners, sizes] = [draft.corners.values, draft.cellSizes.values];
  const cellNodes = new Uint32Array(corners.length);
  for (let cell = 0, k = 0; cell < sizes.length; cell++) {
    for (const end = k + sizes[cell]; k < end; k++) {
      cellNodes[k] =
        indexOf(corners[k]) ?? draft.cellSource.fail(missingNode(corners[k]), draft.cellPlaces.values[cell]);
      numbers[cellNodes[k]] = 0;
    }
  }
  const used = numbers.map((_, index) => index).filter((index) => numbers[index] === 0);
  checkPlane(draft, used);
  const [xyz, fileTags] = [draft.coordinates.values, draft.nodeTags.values];
  const nodes = new Float64Array(2 * used.length);
  const tags = new Float64Array(used.length);
  used.forEach((index, node) => {
    numbers[index] = node;
    tags[node] = fileTags[index];
    nodes[2 * node] = xyz[3 * index];
    nodes[2 * node + 1] = xyz[3 * index + 1];
  });
  for (let k = 0; k < cellNodes.length; k++) cellNodes[k] = numbers[cellNodes[k]];
  return { nodes, tags, cellNodes, nodeOf: (tag) => numbers[indexOf(tag) ?? -1] };
}

/** The area of a triangle over the square of its longest side: negative if clockwise, zero if lost in rounding. */
function signedShape(nodes: Float64Array, a: number, b: number, c: number): number {
  const [x, y] = [nodes[2 * a], nodes[2 * a + 1]];
  const [bx, by, cx, cy] = [nodes[2 * b] - x, nodes[2 * b + 1] - y, nodes[2 * c] - x, nodes[2 * c + 1] - y];
  const longest = Math.sqrt(Math.max(bx * bx + by * by, cx * cx + cy * cy, (bx - cx) ** 2 + (by - cy) ** 2));
  const shape = (0.5 * (bx * cy - by * cx)) / (longest * longest);
  return Math.abs(shape) > 4 * Number.EPSILON * (1 + (Math.abs(x) + Math.abs(y)) / longest) ? shape : 0;
}

/** The `signedShape` of the worse half of a quadrilateral that is cut from a to c; zero if that cut runs outside. */
function cutShape(nodes: Float64Array, a: number, b: number, c: number, d: number): number {
  const [first, second] = [signedShape(nodes, a, b, c), signedShape(nodes, a, c, d)];
  return first * second > 0 ? Math.sign(first) * Math.min(Math.abs(first), Math.abs(second)) : 0;
}

/** Checks the cells of a draft and turns them anticlockwise. Quadrilaterals are cut along their better diagonal. */
export function assembleCells(draft: Draft, keepsQuadrilaterals: boolean): DraftCells {
  const sizes = draft.cellSizes.values;
  if (sizes.length === 0) draft.cellSource.fail('the file has no cells.');
  const numbered = numberNodes(draft);
  const { nodes, cellNodes: given } = numbered;
  const cuts = keepsQuadrilaterals ? 0 : given.length - 3 * sizes.length;
  const cellNodes = new Uint32Array(given.length + 2 * cuts);
  const cellStarts = new Uint32Array(sizes.length + cuts + 1);
  let count = 0;
  const add = (a: number, b: number, c: number, d = NONE): void => {
    let at = cellStarts[count];
    cellNodes[at++] = a;
    cellNodes[at++] = b;
    cellNodes[at++] = c;
    if (d !== NONE) cellNodes[at++] = d;
    cellStarts[++count] = at;
  };
  const refuse = (cell: number, k: number, fault: string): never => {
    const corners = Array.from(given.subarray(k, k + sizes[cell]), (node) => describeNode(nodes, node)).join(', ');
    return draft.cellSource.fail(`the cell ${corners} ${fault}. Mesh the domain again.`, draft.cellPlaces.values[cell]);
  };

  for (let cell = 0, k = 0; cell < sizes.length; k += sizes[cell++]) {
    if (sizes[cell] === 3) {
      const shape = signedShape(nodes, given[k], given[k + 1], given[k + 2]) || refuse(cell, k, 'has no area');
      add(given[k], given[shape > 0 ? k + 1 : k + 2], given[shape > 0 ? k + 2 : k + 1]);
      continue;
    }
    let [a, b, c, d] = [given[k], given[k + 1], given[k + 2], given[k + 3]];
    const [along, across] = [cutShape(nodes, a, b, c, d), cutShape(nodes, b, c, d, a)];
    if (along === 0 && across === 0) refuse(cell, k, 'has no area, or crosses itself');
    // The margin keeps rounding from picking the diagonals of rectangles at random.
    if (Math.abs(across) > 1.001 * Math.abs(along)) [a, b, c, d] = [b, c, d, a];
    if ((along || across) < 0) [b, d] = [d, b];
    if (keepsQuadrilaterals) add(a, b, c, d);
    else {
      add(a, b, c);
      add(a, c, d);
    }
  }
  return { ...numbered, cellStarts, cellNodes };
}
