import { z } from 'zod';
import { InputError, suggest, type KeyPath } from '../errors.js';
import { positiveReal, real } from '../expression/keys.js';
import { NETWORK, type NetworkEdge } from './abilities.js';
import { defineEquation } from './definition.js';
import type { Equation, Site } from './equation.js';
import { scalarLaw } from './scalar.js';

const SHARE_TOLERANCE = 1e-9;

/** Advection along the edges of a network, which lie end to end on the x axis from 0 on. */
export function network(edges: readonly NetworkEdge[]): Equation {
  const slope = (_q: number, nx: number, _ny: number, site: Site): number => {
    let k = 0;
    while (k < edges.length - 1 && site.x >= edges[k].end) k++;
    return nx * edges[k].speed;
  };
  const law = scalarLaw('network', (q, nx, ny, site) => slope(q, nx, ny, site) * q, slope, '');
  return { ...law, wgsl: undefined, abilities: [NETWORK.grant(edges)] };
}

const edgeKeys = z.strictObject({
  length: positiveReal().describe('The length of the edge.'),
  speed: positiveReal().describe('The speed along it.'),
  feeds: z
    .record(z.string(), real(z.number().min(0)))
    .default({})
    .describe(
      'The share of its outgoing flux that each named edge receives. Without any, the flux leaves the network.',
    ),
});

function readFeeds(feeds: Record<string, number>, names: readonly string[], path: KeyPath): NetworkEdge['feeds'] {
  const total = Object.values(feeds).reduce((sum, share) => sum + share, 0);
  if (Object.keys(feeds).length > 0 && Math.abs(total - 1) > SHARE_TOLERANCE) {
    throw new InputError(`the shares add up to ${Number(total.toPrecision(10))}. Make them add up to 1.`, path);
  }
  return Object.entries(feeds).map(([name, share]) => {
    if (!names.includes(name)) throw new InputError(`there is no such edge. ${suggest(name, names)}`, [...path, name]);
    return { edge: names.indexOf(name), share: share / total };
  });
}

export const definition = defineEquation({
  type: 'network',
  summary: 'Advection along the edges of a network, with junctions that share out the flux',
  keys: {
    edges: z
      .array(edgeKeys.extend({ name: z.coerce.string().optional().describe('By default its number, from 1.') }))
      .min(1)
      .describe('The edges, which lie end to end on the line from x = 0, in this order.'),
  },
  create({ edges }) {
    const names = edges.map(({ name }, k) => name ?? `${k + 1}`);
    let end = 0;
    return network(
      edges.map(({ length, speed, feeds }, k) => {
        const path = ['equation', 'edges', k];
        if (names.indexOf(names[k]) < k) throw new InputError(`two edges are named ${names[k]}. Rename one.`, path);
        return { name: names[k], end: (end += length), speed, feeds: readFeeds(feeds, names, [...path, 'feeds']) };
      }),
    );
  },
});
