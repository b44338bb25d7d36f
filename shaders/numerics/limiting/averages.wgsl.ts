import { wgsl } from '../../template.js';

/** What limiters see of a grid: the old averages within two steps of a cell. */
export const aroundStructure: string = wgsl`
struct Around {
  own: State, w: State, e: State, s: State, n: State, sw: State, se: State, nw: State, ne: State,
  ww: State, ee: State, ss: State, nn: State,
}
`;

/** Repeats a statement for the state of each cell of `a: Around` that touches its own. An array would not stay in registers. */
export const forNeighbours = (statement: (state: string) => string): string =>
  ['w', 'e', 's', 'n', 'sw', 'se', 'nw', 'ne'].map((name) => statement(`a.${name}`)).join('\n  ');
