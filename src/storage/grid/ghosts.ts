import { gauss } from '../../math/quadrature.js';
import { gridLine, SIDES, type CartesianMesh } from '../../mesh/mesh.js';
import { BoundaryTable, type BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import { WALL } from '../../numerics/boundaries/kind.js';
import { hasRole } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';
import { AVERAGE, GHOSTS, isPeriodic, NODE_OFFSETS, solidTest, type Block, type Patch } from './layout.js';

/**
 * A ghost is six words: the node to write; the node to copy; then, per axis, how much further its mirror image lies and
 * its rule. A rule is a site of the boundary table times 16, plus these bits; zero means a plain copy.
 */
export const GHOST_WORDS = 6;
export const GHOST_RULE = {
  /** The node lies beyond a boundary. */
  beyond: 1,
  /** The node lies on it, where a wall removes its normal velocity. */
  on: 2,
  /** The boundary is the right or the top one. */
  upper: 4,
  /** The node is an average over four sites in a row. */
  averaged: 8,
  /** With neither `beyond` nor `on`: the node is an average inside an obstacle, and mirrors its source. */
  solid: 4,
} as const;

/** The ghosts that one block takes from another, or from itself. */
export interface GhostList {
  readonly to: number;
  readonly from: number;
  readonly words: Int32Array;
}

export interface GhostPlan {
  readonly lists: readonly GhostList[];
  readonly table: BoundaryTable;
}

const GAUSS_OFFSETS = gauss(2).nodes.map((node) => node - 0.5);
const NEIGHBOURS = [-1, 1, 0, 0, -1, 1, -1, 1].map((di, k) => [di, [0, 0, -1, 1, -1, -1, 1, 1][k]]);

/** Along one axis of n cells, in half cells: the nearest node of the same kind in the domain, and the mirror image. */
function resolve(at: number, n: number, periodic: boolean): [near: number, mirrored: number] {
  if (periodic) {
    const wrapped = ((at % (2 * n)) + 2 * n) % (2 * n);
    return [wrapped, wrapped];
  }
  const clamp = (value: number): number => Math.min(Math.max(value, at & 1), 2 * n - (at & 1));
  return [clamp(at), clamp(at < 0 ? -at : at > 2 * n ? 4 * n - at : at)];
}

/** What each ghost node of a grid in strips copies. */
export function planGhosts(problem: Problem<CartesianMesh>, strips: readonly Block[]): GhostPlan {
  const sites: BoundarySite[] = [];
  const lists = listGhosts(problem, strips, sites, false);
  return { lists, table: new BoundaryTable(problem, sites) };
}

/**
 * The ghosts that boundaries and obstacles set, for a block of one patch. Their sources are in the patch itself or among
 * its other ghosts, which must be filled first. It appends to `sites`.
 */
export function listBoundaryGhosts(problem: Problem<CartesianMesh>, block: Block, sites: BoundarySite[]): Int32Array {
  return listGhosts(problem, [block], sites, true)[0]?.words ?? new Int32Array();
}

function listGhosts(
  problem: Problem<CartesianMesh>,
  blocks: readonly Block[],
  sites: BoundarySite[],
  isAlone: boolean,
): GhostList[] {
  const { mesh } = problem;
  const periodic = [isPeriodic(problem, 0), isPeriodic(problem, 1)];
  const hasWall = SIDES.map((side) => hasRole(problem, WALL, side));
  const solidTests = blocks.map(({ patches: [patch] }) => solidTest(problem, patch));
  const lists = new Map<number, number[]>();

  const ruleFor = (
    { grid }: Patch,
    axis: number,
    node: readonly number[],
    near: readonly number[],
    kind: number,
  ): number => {
    const end = 2 * grid.cells[axis];
    const side = 2 * axis + Number(node[axis] >= end);
    const isBeyond = node[axis] < 0 || node[axis] > end;
    if (periodic[axis] || !(isBeyond || (node[axis] % end === 0 && hasWall[side]))) return 0;
    const place = (a: number, b: number): [number, number] => [
      gridLine(grid.x, grid.cells[0], a / 2),
      gridLine(grid.y, grid.cells[1], b / 2),
    ];
    const [x, y] = axis === 0 ? place(side === 0 ? 0 : end, near[1]) : place(near[0], side === 2 ? 0 : end);
    // Beyond a corner of the domain the state is taken at the node too, unless a wall is to mirror it.
    const across = 1 - axis;
    const isOpen = !periodic[across] && !hasWall[2 * across + Number(node[across] > 0)];
    const [a, b] = isOpen ? node : near.with(axis, node[axis]);
    const offsets = kind === AVERAGE ? GAUSS_OFFSETS : [0];
    const first = sites.length;
    for (const db of offsets) {
      for (const da of offsets) sites.push({ boundary: SIDES[side], x, y, beyond: place(a + 2 * da, b + 2 * db) });
    }
    const { beyond, on, upper, averaged } = GHOST_RULE;
    return 16 * first + (isBeyond ? beyond : on) + (side & 1) * upper + (kind === AVERAGE ? averaged : 0);
  };

  /** An average inside an obstacle shows a neighbouring fluid cell, for sensors and limiters to look at. */
  const fluidBeside = (to: number, { cells }: Patch['grid'], a: number, b: number): number[] | undefined =>
    NEIGHBOURS.find(([di, dj]) => {
      const [i, j] = [(a >> 1) + di, (b >> 1) + dj];
      return i >= 0 && j >= 0 && i < cells[0] && j < cells[1] && !solidTests[to](i, j);
    });

  const addGhost = (to: number, patch: Patch, kind: number, i: number, j: number): void => {
    const { grid, first, cells } = patch;
    const node = [2 * (first[0] + i) + NODE_OFFSETS[kind][0], 2 * (first[1] + j) + NODE_OFFSETS[kind][1]];
    const [[a, mirroredA], [b, mirroredB]] = node.map((at, axis) => resolve(at, grid.cells[axis], periodic[axis]));
    const isObstacle = (na: number, nb: number): boolean => kind === AVERAGE && solidTests[to](na >> 1, nb >> 1);
    let near = [a, b];
    let rules = [0, 1].map((axis) => ruleFor(patch, axis, node, near, kind));
    // A source must be a node that no other ghost writes.
    const mirroredBy = isObstacle(mirroredA, mirroredB) ? [0, 0] : [(mirroredA - a) / 2, (mirroredB - b) / 2];
    if (isObstacle(a, b)) {
      const step = fluidBeside(to, grid, a, b);
      if (!step) return;
      near = [a + 2 * step[0], b + 2 * step[1]];
      rules = step.map((along) => (along === 0 ? 0 : GHOST_RULE.solid));
    }
    const isWithin = (at: number, axis: number, margin: number): boolean =>
      at >= 2 * (first[axis] - margin) && at <= 2 * (first[axis] + cells[axis] + margin);
    if (isAlone) {
      near = near.map((at, axis) => (periodic[axis] ? at + node[axis] - [a, b][axis] : at));
      if (!near.every((at, axis) => isWithin(at, axis, GHOSTS))) return;
    }
    const isOwn = isAlone || near.every((at, axis) => at === node[axis] && isWithin(at, axis, 0));
    if (isOwn && rules[0] === 0 && rules[1] === 0) return;
    const from = isOwn ? to : blocks.findLastIndex(({ patches: [strip] }) => strip.first[1] <= near[1] >> 1);
    const [source] = blocks[from].patches;
    const sourceSlot =
      source.origin + ((near[1] >> 1) - source.first[1]) * source.pitch + (near[0] >> 1) - source.first[0];
    const key = to * blocks.length + from;
    if (!lists.has(key)) lists.set(key, []);
    const target = kind * blocks[to].slots + patch.origin + j * patch.pitch + i;
    const words = [mirroredBy[0], rules[0], mirroredBy[1] * source.pitch, rules[1]];
    lists.get(key)!.push(target, kind * blocks[from].slots + sourceSlot, ...words);
  };

  blocks.forEach(({ patches }, to) => {
    for (const patch of patches) {
      const [nx, ny] = patch.cells;
      for (let kind = 0; kind < NODE_OFFSETS.length; kind++) {
        const hasObstacles = kind === AVERAGE && mesh.obstacles.length > 0;
        for (let j = -GHOSTS; j < ny + GHOSTS; j++) {
          for (let i = -GHOSTS; i < nx + GHOSTS; i++) {
            const isInner = i > 0 && j > 0 && i < nx && j < ny;
            if (isInner && !hasObstacles) i = nx - 1;
            else if (!isInner || solidTests[to](patch.first[0] + i, patch.first[1] + j)) {
              // Stencils reach the points of the first two rings only.
              if (kind === AVERAGE || Math.min(i, j) > -GHOSTS) addGhost(to, patch, kind, i, j);
            }
          }
        }
      }
    }
  });
  const toList = ([key, words]: [number, number[]]): GhostList => ({
    to: Math.floor(key / blocks.length),
    from: key % blocks.length,
    words: Int32Array.from(words),
  });
  return [...lists].map(toList);
}
