import { gauss } from '../../math/quadrature.js';
import { cellSize, gridLine, SIDES, type CartesianMesh } from '../../mesh/mesh.js';
import { BoundaryTable, type BoundarySite } from '../../numerics/boundaries/boundary-table.js';
import { WALL } from '../../numerics/boundaries/kind.js';
import { followsFlow, hasRole } from '../../numerics/boundaries/table.js';
import { OBSTACLES } from '../../solver/gauges.js';
import type { Problem } from '../../solver/problem.js';
import { planHalos, type Halo } from './halos.js';
import { AVERAGE, isPeriodic, solidTest, type Block } from './layout.js';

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

/** The ghosts that a block sets from its own nodes, and from those that it has received. */
export interface GhostList {
  readonly block: number;
  readonly words: Int32Array;
}

/** A filling carries the halos, and then goes through the lists. */
export interface GhostPlan {
  readonly halos: readonly Halo[];
  readonly lists: readonly GhostList[];
  readonly table: BoundaryTable;
  /** Whether the lists come before the halos too. A ghost in an obstacle may mirror a cell that only its sender has. */
  readonly listsLead?: boolean;
}

const GAUSS_OFFSETS = gauss(2).nodes.map((node) => node - 0.5);
const NEIGHBOURS = [-1, 1, 0, 0, -1, 1, -1, 1].map((di, k) => [di, [0, 0, -1, 1, -1, -1, 1, 1][k]]);

/**
 * For the node at `place` in cell `at` of an axis with n cells: the cell of the nearest such node in the domain, and that
 * of its mirror image.
 */
function resolve(at: number, place: number, n: number, periodic: boolean): [near: number, mirrored: number] {
  if (periodic) {
    const wrapped = ((at % n) + n) % n;
    return [wrapped, wrapped];
  }
  const clamp = (cell: number): number => Math.min(Math.max(cell, place === 1 ? -1 : 0), place === 0 ? n : n - 1);
  return [clamp(at), clamp(at + place < 0 ? -at - 2 * place : at + place > n ? 2 * (n - place) - at : at)];
}

/** How the ghosts of a grid in strips are filled. */
export function planGhosts(problem: Problem<CartesianMesh>, strips: readonly Block[]): GhostPlan {
  const sites: BoundarySite[] = [];
  const halos = planHalos(strips, isPeriodic(problem, 1));
  const lists = strips
    .map((strip, block) => ({ block, words: listGhosts(problem, strip, sites, [true, strips.length === 1]) }))
    .filter(({ words }) => words.length > 0);
  const listsLead = halos.length > 0 && problem.mesh.obstacles.length > 0;
  return { halos, lists, table: new BoundaryTable(problem, sites), listsLead };
}

/**
 * The ghosts that boundaries and obstacles set, for a block of one patch. Their sources are in the patch itself or among
 * its other ghosts, which must be filled first. `joinsEnds` says by axis whether the patch is its own periodic neighbour.
 * It appends to `sites`.
 */
export function listGhosts(
  problem: Problem<CartesianMesh>,
  { patches: [patch], slots }: Block,
  sites: BoundarySite[],
  joinsEnds: readonly boolean[] = [false, false],
): Int32Array {
  const { layout, grid, first, cells, origin, pitch } = patch;
  const { ghosts, outside } = layout;
  const periodic = [isPeriodic(problem, 0), isPeriodic(problem, 1)];
  const hasWall = SIDES.map((side) => hasRole(problem, WALL, side));
  const isFollowing = SIDES.map((side) => followsFlow(problem, side));
  const isSolid = solidTest(problem, patch);
  const holdsObstacles = problem.boundaries.has(OBSTACLES);
  const words: number[] = [];

  const locate = (a: number, b: number): [number, number] => [
    gridLine(grid.x, grid.cells[0], a),
    gridLine(grid.y, grid.cells[1], b),
  ];

  /** `node` and the nearest node in the domain are places in the grid, counted in cells. */
  const ruleFor = (axis: number, node: readonly number[], near: readonly number[], kind: number): number => {
    const end = grid.cells[axis];
    const side = 2 * axis + Number(node[axis] >= end);
    const isBeyond = node[axis] < 0 || node[axis] > end;
    if (!outside || periodic[axis] || !(isBeyond || (node[axis] % end === 0 && hasWall[side]))) return 0;
    // Without points, the values that follow the flow go with the cell that they are joined to, and with its bed.
    const isAtCentre = isFollowing[side] && outside === 'outerState';
    const [x, y] = locate(...((isAtCentre ? near : near.with(axis, side & 1 ? end : 0)) as [number, number]));
    // Beyond a corner of the domain the state is taken at the node too, unless a wall is to mirror a ghost state.
    const across = 1 - axis;
    const isMirrored = outside === 'ghostState' && hasWall[2 * across + Number(node[across] > 0)];
    const [a, b] = periodic[across] || isMirrored ? near.with(axis, node[axis]) : node;
    const isAverage = kind === AVERAGE && outside === 'ghostState';
    const offsets = isAverage ? GAUSS_OFFSETS : [0];
    // The mean over a ring leans outwards.
    const radius = locate(a, b)[1] / cellSize(grid)[1];
    const lean = isAverage && problem.axisymmetric ? 1 / (12 * Math.max(radius, 0.5)) : 0;
    const firstSite = sites.length;
    for (const db of offsets) {
      for (const da of offsets) sites.push({ boundary: SIDES[side], x, y, beyond: locate(a + da, b + db + lean) });
    }
    const { beyond, on, upper, averaged } = GHOST_RULE;
    return 16 * firstSite + (isBeyond ? beyond : on) + (side & 1) * upper + (isAverage ? averaged : 0);
  };

  /** An average inside an obstacle shows a neighbouring fluid cell, for sensors and limiters to look at. */
  const stepToFluid = (a: number, b: number): number[] | undefined =>
    NEIGHBOURS.find(([di, dj]) => {
      const [i, j] = [a + di, b + dj];
      return i >= 0 && j >= 0 && i < grid.cells[0] && j < grid.cells[1] && !isSolid(i, j);
    });

  /** The rule of a point on a no-slip obstacle, for the axis that the wall lies across. */
  const obstacleRule = (axis: number, node: readonly number[]): number => {
    const line = node[axis];
    const isSolidAt = (along: number, across: number): boolean =>
      axis ? isSolid(across, along) : isSolid(along, across);
    const isWall = (across: number): boolean => isSolidAt(line - 1, across) !== isSolidAt(line, across);
    if (line % 1 !== 0 || !(isWall(Math.floor(node[1 - axis])) || isWall(Math.ceil(node[1 - axis]) - 1))) return 0;
    const [x, y] = locate(node[0], node[1]);
    return 16 * (sites.push({ boundary: OBSTACLES, x, y }) - 1) + GHOST_RULE.on;
  };

  /** From the outermost node of a kind to the point beside it on the boundary. */
  const stepToBoundary = (kind: number, axis: number, isUpper: boolean): number => {
    const { x, y } = layout.places[kind];
    const point = layout.places.findIndex((at) => (axis === 0 ? at.x === 0 && at.y === y : at.x === x && at.y === 0));
    return point === kind ? 0 : (point - kind) * slots + (isUpper ? [1, pitch][axis] : 0);
  };

  const addGhost = (kind: number, i: number, j: number): void => {
    const place = [layout.places[kind].x, layout.places[kind].y];
    const cell = [first[0] + i, first[1] + j];
    const [[a, mirroredA], [b, mirroredB]] = cell.map((at, axis) =>
      resolve(at, place[axis], grid.cells[axis], periodic[axis]),
    );
    const near = [a, b];
    if (!outside && near.some((at, axis) => !periodic[axis] && at !== cell[axis])) return;
    const [node, nearNode] = [cell, near].map(([column, row]) => [column + place[0], row + place[1]]);
    let rules = [0, 1].map((axis) => ruleFor(axis, node, nearNode, kind));
    if (holdsObstacles && !rules.some((rule) => rule & GHOST_RULE.beyond))
      rules = rules.map((rule, axis) => rule || obstacleRule(axis, nearNode));
    const isObstacle = (column: number, row: number): boolean => kind === AVERAGE && isSolid(column, row);
    const step = isObstacle(a, b) ? stepToFluid(a, b) : [0, 0];
    if (!step) return;
    if (isObstacle(a, b)) rules = step.map((along) => (along === 0 ? 0 : GHOST_RULE.solid));
    const source = near.map(
      (at, axis) => (periodic[axis] && !joinsEnds[axis] ? cell[axis] : at) + step[axis] - first[axis],
    );
    if (source.some((at, axis) => at < -ghosts || at >= cells[axis] + ghosts)) return;
    if (source[0] === i && source[1] === j && rules[0] === 0 && rules[1] === 0) return;
    // A source must be a node that no other ghost writes.
    const toImage = isObstacle(mirroredA, mirroredB) ? [0, 0] : [mirroredA - a, (mirroredB - b) * pitch];
    const indexOf = (column: number, row: number): number => kind * slots + origin + row * pitch + column;
    const axis = rules.findIndex((rule, k) => rule & GHOST_RULE.beyond && isFollowing[2 * k + Number(node[k] > 0)]);
    const toBoundary = axis < 0 || outside !== 'ghostState' ? 0 : stepToBoundary(kind, axis, node[axis] > 0);
    if (toBoundary !== 0) toImage[axis] -= toBoundary;
    words.push(indexOf(i, j), indexOf(source[0], source[1]) + toBoundary, toImage[0], rules[0], toImage[1], rules[1]);
  };

  const isOnObstacle = (kind: number, i: number, j: number): boolean =>
    kind !== AVERAGE && (isSolid(i - 1, j) || isSolid(i, j - 1) || isSolid(i - 1, j - 1));

  const [nx, ny] = cells;
  layout.places.forEach(({ x, y }, kind) => {
    const hasObstacles = (kind === AVERAGE || holdsObstacles) && problem.mesh.obstacles.length > 0;
    // No stencil reaches the points on the lower edges of the outermost ring.
    const lowest = Number(x === 0 || y === 0) - ghosts;
    for (let j = lowest; j < ny + ghosts; j++) {
      for (let i = lowest; i < nx + ghosts; i++) {
        const isInner = i > 0 && j > 0 && i < nx && j < ny;
        if (isInner && !hasObstacles) i = nx - 1;
        else if (!isInner || isSolid(first[0] + i, first[1] + j) || isOnObstacle(kind, first[0] + i, first[1] + j))
          addGhost(kind, i, j);
      }
    }
  });
  return Int32Array.from(words);
}
