/** A square of the quadtree: patch (i, j) of the uniform grid that has been refined `level` times. */
export interface Square {
  readonly level: number;
  readonly i: number;
  readonly j: number;
}

/** The coarsest level: its patches along each axis, and whether that axis wraps round. */
export interface Roots {
  readonly counts: readonly number[];
  readonly periodic: readonly boolean[];
}

export const childrenOf = ({ level, i, j }: Square): Square[] =>
  [0, 1, 2, 3].map((child) => ({ level: level + 1, i: 2 * i + (child & 1), j: 2 * j + (child >> 1) }));

export const rootSquares = ({ counts: [nx, ny] }: Roots): Square[] =>
  Array.from({ length: nx * ny }, (_, root) => ({ level: 0, i: root % nx, j: Math.floor(root / nx) }));

/** Splits a square, and whatever else the balance then needs. Squares beyond a boundary are ignored. */
export type Splitter = (level: number, i: number, j: number) => void;

/** A quadtree whose leaves differ by one level at most where they touch, at a corner too. */
export class Tree {
  /** Coarse levels first, in an order that depends on the tree alone and not on how it grew. */
  readonly leaves: readonly Square[];
  /** Per node, the index of its first child, or the complement of its index among the leaves. */
  private readonly nodes: number[];

  constructor(
    readonly roots: Roots,
    grow: (split: Splitter) => void,
  ) {
    const queue = rootSquares(roots);
    const indices = queue.map((_, root) => root);
    this.nodes = queue.map(() => -1);
    grow((level, i, j) => this.split(level, i, j));
    const leaves: Square[] = [];
    for (const [k, square] of queue.entries()) {
      const child = this.nodes[indices[k]];
      if (child < 0) {
        this.nodes[indices[k]] = ~(leaves.push(square) - 1);
        continue;
      }
      queue.push(...childrenOf(square));
      indices.push(child, child + 1, child + 2, child + 3);
    }
    this.leaves = leaves;
  }

  get coarsest(): number {
    return this.leaves[0].level;
  }

  get finest(): number {
    return this.leaves.at(-1)!.level;
  }

  /** The index of the leaf that covers a square. It is negative if the square is split, or beyond a boundary. */
  leafOver(level: number, i: number, j: number): number {
    const node = this.descend(level, i, j);
    return node < 0 ? -1 : ~this.nodes[node];
  }

  equals({ leaves }: Pick<Tree, 'leaves'>): boolean {
    return (
      leaves.length === this.leaves.length &&
      leaves.every(({ level, i, j }, k) => this.leafOver(level, i, j) === k && this.leaves[k].level === level)
    );
  }

  /** A place along an axis of a level, brought into the domain if that axis is periodic, or else −1 outside it. */
  private wrap(level: number, at: number, axis: number): number {
    const count = this.roots.counts[axis] << level;
    if (at >= 0 && at < count) return at;
    return this.roots.periodic[axis] ? (at + count) % count : -1;
  }

  /** The node of a square, or of the leaf above it; −1 beyond a boundary. */
  private descend(level: number, i: number, j: number): number {
    const column = this.wrap(level, i, 0);
    const row = this.wrap(level, j, 1);
    if (column < 0 || row < 0) return -1;
    let node = (row >> level) * this.roots.counts[0] + (column >> level);
    for (let below = level - 1; below >= 0 && this.nodes[node] >= 0; below--) {
      node = this.nodes[node] + ((column >> below) & 1) + 2 * ((row >> below) & 1);
    }
    return node;
  }

  private split(level: number, i: number, j: number): void {
    const node = level < 0 ? -1 : this.descend(level, i, j);
    if (node < 0 || this.nodes[node] >= 0) return;
    // The square and its eight neighbours must exist, and four parents hold them all.
    for (let corner = 0; corner < 4; corner++) {
      this.split(level - 1, (i - 1 + 2 * (corner & 1)) >> 1, (j - 1 + (corner & 2)) >> 1);
    }
    this.nodes[this.descend(level, i, j)] = this.nodes.length;
    this.nodes.push(-1, -1, -1, -1);
  }
}
