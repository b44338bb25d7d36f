import { wgsl } from '../../template.js';

/** What limiters see of a grid: the old averages within two steps of a cell. */
export const aroundStructure = (sensesFlow: boolean): string => wgsl`
// An average with what limiters ask of it, so that a kernel can keep that from cell to cell.
struct Gauged { state: State, monitored: vec4f, flow: vec4f }

fn gauge(state: State) -> Gauged { return Gauged(state, monitor(state), ${sensesFlow ? 'senseFlow(state)' : 'vec4f()'}); }

struct Around {
  own: Gauged, w: Gauged, e: Gauged, s: Gauged, n: Gauged, sw: Gauged, se: Gauged, nw: Gauged, ne: Gauged,
  ww: Gauged, ee: Gauged, ss: Gauged, nn: Gauged,
}
`;

/** Repeats a statement for each cell of `a: Around` that touches its own. An array would not stay in registers. */
export const forNeighbours = (statement: (gauged: string) => string): string =>
  ['w', 'e', 's', 'n', 'sw', 'se', 'nw', 'ne'].map((name) => statement(`a.${name}`)).join('\n  ');
