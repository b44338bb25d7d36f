import { describeNode, NONE, type LinkedCorners } from '../edges.js';
import type { BoundaryGroup } from '../mesh.js';
import { missingNode, type DraftCells } from './cells.js';
import type { Draft, DraftGroup } from './draft.js';
import { quote } from './scanner.js';

export const UNTAGGED = 'untagged';

/** The corners that run along the edges of a group: those on the boundary, and one for each edge inside the domain. */
function findCorners(
  draft: Draft,
  group: DraftGroup,
  cells: DraftCells,
  links: LinkedCorners,
): Record<'corners' | 'inner', Set<number>> {
  const { name, edges, source } = group;
  const found = { corners: new Set<number>(), inner: new Set<number>() };
  for (let k = 0; k < edges.length; k += 3) {
    const [a, b] = [edges[k], edges[k + 1]].map(
      (tag) => cells.nodeOf(tag) ?? source.fail(missingNode(tag), edges[k + 2]),
    );
    const corner = a === NONE || b === NONE ? NONE : Math.min(links.find(a, b), links.find(b, a));
    if (corner === NONE) {
      if (!draft.allowsLooseLines) source.fail(`this edge of ${quote(name)} is the side of no cell.`, edges[k + 2]);
      draft.notices.add(`Lines of ${quote(name)} that are sides of no cell are ignored.`);
    } else found[links.twins[corner] === NONE ? 'corners' : 'inner'].add(corner);
  }
  if (found.corners.size > 0 && found.inner.size > 0) {
    draft.notices.add(
      `Edges of ${quote(name)} that lie inside the domain are ignored. For a thin plate, give them a group of their own.`,
    );
  }
  return found;
}

/** The angle by which the boundary turns at each of its nodes, but for its sign. */
function boundaryBends(
  { nodes, cellNodes }: DraftCells,
  next: Uint32Array,
  rim: readonly number[],
): (node: number) => number {
  const turns = new Map<number, number>();
  for (const corner of rim) {
    const [a, b] = [cellNodes[corner], cellNodes[next[corner]]];
    const heading = Math.atan2(nodes[2 * b + 1] - nodes[2 * a + 1], nodes[2 * b] - nodes[2 * a]);
    turns.set(a, (turns.get(a) ?? 0) + heading).set(b, (turns.get(b) ?? 0) - heading);
  }
  return (node) => Math.acos(Math.cos(turns.get(node)!));
}

/** Parts that were meshed apart touch along boundary edges, which a default boundary would turn into a wall. */
function noticeSeams(draft: Draft, nodes: Float64Array, edges: Uint32Array): void {
  const middles = new Set<string>();
  for (let k = 0; k < edges.length; k += 2) {
    const middle = [0, 1].map((axis) => (nodes[2 * edges[k] + axis] + nodes[2 * edges[k + 1] + axis]).toPrecision(10));
    if (middles.add(middle.join()).size > k / 2) continue;
    draft.notices.add(
      `Two boundary edges lie on each other at ${describeNode(nodes, edges[k])}, so no flow passes there. ` +
        'If the parts should be joined, merge their nodes (in Gmsh: Coherence).',
    );
    return;
  }
}

/**
 * Puts each boundary edge into one group: the smallest that holds it, else what the draft names, else UNTAGGED. The
 * `innerGroups` are those that lie wholly inside the domain.
 */
export function assembleGroups(
  draft: Draft,
  cells: DraftCells,
  links: LinkedCorners,
): Record<'groups' | 'innerGroups', BoundaryGroup[]> {
  const { cellNodes, tags } = cells;
  const { next, twins } = links;
  const claims = [...draft.groups.values()].map((group) => ({
    group,
    ...findCorners(draft, group, cells, links),
  }));
  const owners = new Map<number, string>();
  for (const { group, corners } of claims.toSorted((a, b) => a.corners.size - b.corners.size)) {
    for (const corner of corners) {
      const owner = owners.get(corner);
      if (owner === undefined) owners.set(corner, group.name);
      else draft.notices.add(`Edges in both ${quote(owner)} and ${quote(group.name)} count as ${quote(owner)}.`);
    }
  }

  const rim: number[] = [];
  for (let corner = 0; corner < twins.length; corner++) if (twins[corner] === NONE) rim.push(corner);
  const bend = boundaryBends(cells, next, rim);
  const members = new Map([...draft.groups.keys()].map((name): [string, number[]] => [name, []]));
  for (const corner of rim) {
    const ends = [cellNodes[corner], cellNodes[next[corner]]];
    const [straighter, other] = ends.toSorted((a, b) => bend(a) - bend(b));
    const name = owners.get(corner) ?? draft.nameEdge?.(tags[straighter], tags[other]) ?? UNTAGGED;
    if (!members.has(name)) members.set(name, []);
    members.get(name)!.push(...ends);
  }
  noticeSeams(draft, cells.nodes, Uint32Array.from(members.get(UNTAGGED) ?? []));
  const groups = [...members]
    .filter(([, edges]) => edges.length > 0)
    .map(([name, edges]) => ({ name, aliases: draft.groups.get(name)?.aliases ?? [], edges: Uint32Array.from(edges) }));
  const innerGroups = claims
    .filter(
      ({ group, corners, inner }) => corners.size === 0 && inner.size > 0 && members.get(group.name)!.length === 0,
    )
    .map(({ group: { name, aliases }, inner }) => ({
      name,
      aliases,
      edges: Uint32Array.from([...inner].flatMap((corner) => [cellNodes[corner], cellNodes[next[corner]]])),
    }));
  return { groups, innerGroups };
}
