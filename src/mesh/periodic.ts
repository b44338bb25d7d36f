import { InputError } from '../errors.js';
import type { UnstructuredMesh } from './mesh.js';

/** Meshers place the copy of a node to about this share of an edge's length, or better. */
const TOLERANCE = 1e-4;

/** Two runs of edges, two nodes each. Edge k of `images` is edge k of `edges` moved by `shift`, and reversed. */
export interface PeriodicPair {
  readonly edges: Uint32Array;
  readonly images: Uint32Array;
  readonly shift: readonly [number, number];
}

interface Run {
  readonly name: string;
  readonly edges: Uint32Array;
}

function meanPlace(nodes: Float64Array, edges: Uint32Array, axis: number): number {
  return edges.reduce((sum, node) => sum + nodes[2 * node + axis], 0) / edges.length;
}

function matchRuns(nodes: Float64Array, edges: Uint32Array, others: Uint32Array): PeriodicPair | undefined {
  if (edges.length !== others.length) return undefined;
  const [dx, dy] = [0, 1].map((axis) => meanPlace(nodes, others, axis) - meanPlace(nodes, edges, axis));
  const gap = (a: number, b: number, x = dx, y = dy): number =>
    Math.hypot(nodes[2 * b] - nodes[2 * a] - x, nodes[2 * b + 1] - nodes[2 * a + 1] - y);
  // Sorted along a direction that no boundary is likely to be normal to, an edge's image is found by bisection.
  const height = (node: number): number => 0.8191 * nodes[2 * node] + 0.5737 * nodes[2 * node + 1];
  const order = Array.from({ length: others.length / 2 }, (_, k) => 2 * k);
  order.sort((a, b) => height(others[a + 1]) - height(others[b + 1]));
  const images = new Uint32Array(edges.length);
  for (let k = 0; k < edges.length; k += 2) {
    const slack = TOLERANCE * gap(edges[k], edges[k + 1], 0, 0);
    const wanted = height(edges[k]) + 0.8191 * dx + 0.5737 * dy;
    let [low, high] = [0, order.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (height(others[order[middle] + 1]) < wanted - 2 * slack) low = middle + 1;
      else high = middle;
    }
    const fits = (at: number): boolean =>
      Math.max(gap(edges[k], others[at + 1]), gap(edges[k + 1], others[at])) <= slack;
    while (low < order.length && !fits(order[low])) low++;
    if (low === order.length) return undefined;
    images.set(others.subarray(order[low], order[low] + 2), k);
  }
  return { edges, images, shift: [dx, dy] };
}

/** Moves every two runs that match to `pairs`, and returns the others. */
function pairRuns(nodes: Float64Array, runs: readonly Run[], pairs: PeriodicPair[]): Run[] {
  const single: Run[] = [];
  for (const run of runs) {
    const matches = single.map(({ edges }) => matchRuns(nodes, edges, run.edges));
    const partner = matches.findIndex(Boolean);
    if (partner < 0) single.push(run);
    else {
      pairs.push(matches[partner]!);
      single.splice(partner, 1);
    }
  }
  return single;
}

/** Regroups edges by the way they face, for a group that holds several sides or a side that has several groups. */
function straightRuns(nodes: Float64Array, runs: readonly Run[]): Run[] {
  const sides: { name: string; x: number; y: number; edges: number[] }[] = [];
  for (const { name, edges } of runs) {
    for (let k = 0; k < edges.length; k += 2) {
      const [dx, dy] = [0, 1].map((axis) => nodes[2 * edges[k + 1] + axis] - nodes[2 * edges[k] + axis]);
      const [x, y] = [dx / Math.hypot(dx, dy), dy / Math.hypot(dx, dy)];
      const side = sides.find((other) => Math.hypot(other.x - x, other.y - y) < TOLERANCE);
      if (side) side.edges.push(edges[k], edges[k + 1]);
      else sides.push({ name, x, y, edges: [edges[k], edges[k + 1]] });
    }
  }
  return sides.map(({ name, edges }) => ({ name, edges: Uint32Array.from(edges) }));
}

/** Pairs the named groups as translates of each other. It refuses a group that has no partner. */
export function pairPeriodic({ nodes, groups }: UnstructuredMesh, periodic: readonly string[]): PeriodicPair[] {
  const pairs: PeriodicPair[] = [];
  const runs = groups.filter(({ name, edges }) => periodic.includes(name) && edges.length > 0);
  const [single] = pairRuns(nodes, straightRuns(nodes, pairRuns(nodes, runs, pairs)), pairs);
  if (!single) return pairs;
  throw new InputError(
    `${single.name} is periodic, and no other periodic boundary is a translate of it, node for node. ` +
      'Make the opposite boundary periodic too, and mesh both alike.',
    ['boundaries', single.name],
  );
}
