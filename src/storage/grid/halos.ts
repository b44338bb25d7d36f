import { rowStart, type Block } from './layout.js';

/**
 * Nodes that one block sends to another, as runs of equal length. It is plain data, and all that passes between the
 * blocks of a uniform grid. No node is both sent and received, so halos may be carried in any order.
 */
export interface Halo {
  readonly from: number;
  readonly to: number;
  /** The nodes in a run. */
  readonly length: number;
  /** By run: the index of its first node in the block `from`, and in the block `to`. */
  readonly runs: readonly (readonly [source: number, target: number])[];
}

/**
 * Each strip gets its ghost rows from the strips below and above it. With `isRing` the last one is below the first, unless
 * overlaps lie between them.
 */
export function planHalos(strips: readonly Block[], isRing: boolean): Halo[] {
  const rowsOf = (strip: number): number => strips[strip].patches[0].cells[1];
  const nodeAt = (strip: number, kind: number, row: number): number =>
    kind * strips[strip].slots + rowStart(strips[strip].patches[0], row);
  const [{ layout, pitch }] = strips[0].patches;
  const halo = (from: number, fromRow: number, to: number, toRow: number): Halo => ({
    from,
    to,
    length: layout.ghosts * pitch,
    runs: layout.places.map((_, kind) => [nodeAt(from, kind, fromRow), nodeAt(to, kind, toRow)]),
  });
  const upwards = ['below', undefined, 'above'].flatMap((side) =>
    strips.flatMap(({ overlap }, strip) => (overlap === side ? strip : [])),
  );
  return upwards.flatMap((lower, k) => {
    const upper = upwards[k + 1] ?? (isRing && !strips[lower].overlap ? upwards[0] : lower);
    if (upper === lower) return [];
    return [halo(lower, rowsOf(lower) - layout.ghosts, upper, -layout.ghosts), halo(upper, 0, lower, rowsOf(lower))];
  });
}

/** Carries halos between the blocks of one copy, `size` numbers to a node. Its twin is `haloKernel`. */
export function exchangeHalos(blocks: readonly Float64Array[], halos: readonly Halo[], size: number): void {
  for (const { from, to, length, runs } of halos) {
    for (const [source, target] of runs) {
      blocks[to].set(blocks[from].subarray(source * size, (source + length) * size), target * size);
    }
  }
}
