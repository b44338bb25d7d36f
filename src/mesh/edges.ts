import { InputError } from '../errors.js';
import type { Polygons } from './mesh.js';

export const NONE = 0xffffffff;

/**
 * A corner is a place in `cellNodes`. It stands for that node of that cell, and for the side from there to the cell's
 * next node. Each table has one entry per corner.
 */
export interface Corners {
  readonly cells: Uint32Array;
  /** The next corner of the same cell, anticlockwise. */
  readonly next: Uint32Array;
  /** The corner of the neighbouring cell that runs along the same edge the other way, or NONE on a boundary. */
  readonly twins: Uint32Array;
}

/** List k is `items[starts[k]]` up to `items[starts[k + 1] − 1]`. */
export interface Lists {
  readonly starts: Uint32Array;
  readonly items: Uint32Array;
}

/** For each of `count` keys, the places where it stands in `keys`, ascending. */
export function listByKey(keys: Uint32Array, count: number): Lists {
  const starts = new Uint32Array(count + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < count; key++) starts[key + 1] += starts[key];
  const free = starts.slice(0, count);
  const items = new Uint32Array(keys.length);
  for (let k = 0; k < keys.length; k++) items[free[keys[k]]++] = k;
  return { starts, items };
}

export function indicesWhere(count: number, holds: (index: number) => boolean): Uint32Array {
  const indices = new Uint32Array(count);
  let found = 0;
  for (let index = 0; index < count; index++) if (holds(index)) indices[found++] = index;
  return indices.slice(0, found);
}

export function describeNode(nodes: Float64Array, node: number): string {
  return `(${Number(nodes[2 * node].toPrecision(6))}, ${Number(nodes[2 * node + 1].toPrecision(6))})`;
}

/** Corners, with a way to find the one that runs from a node to another. */
export interface LinkedCorners extends Corners {
  find(from: number, to: number): number;
}

/** Finds the neighbours of anticlockwise cells. It refuses an edge with two cells on one side. */
export function linkCorners({ nodes, cellStarts, cellNodes }: Polygons): LinkedCorners {
  const cells = new Uint32Array(cellNodes.length);
  const next = new Uint32Array(cellNodes.length);
  for (let cell = 0; cell < cellStarts.length - 1; cell++) {
    for (let corner = cellStarts[cell]; corner < cellStarts[cell + 1]; corner++) {
      cells[corner] = cell;
      next[corner] = corner + 1 < cellStarts[cell + 1] ? corner + 1 : cellStarts[cell];
    }
  }
  const { starts, items } = listByKey(cellNodes, nodes.length / 2);
  const find = (from: number, to: number): number => {
    for (let k = starts[from]; k < starts[from + 1]; k++) if (cellNodes[next[items[k]]] === to) return items[k];
    return NONE;
  };
  const twins = cellNodes.map((from, corner) => {
    const to = cellNodes[next[corner]];
    if (find(from, to) === corner) return find(to, from);
    throw new InputError(
      `the edge from ${describeNode(nodes, from)} to ${describeNode(nodes, to)} has three cells, or two that overlap. ` +
        'Remove the doubled cells, or mesh the domain again.',
    );
  });
  return { cells, next, twins, find };
}
