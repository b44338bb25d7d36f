import { isCartesian, isSolid, type Mesh, type Polygons } from './mesh.js';

/** Boxes are listed in every bucket that they come within this share of. */
const MARGIN = 1e-3;
/** Long thin cells lie in many buckets, so there are fewer buckets once the lists have this many entries to a cell. */
const MOST_ENTRIES = 16;

/** A regular grid over some cells, which lists for each of its buckets the cells whose boxes touch it. */
export class Buckets {
  readonly counts: readonly [number, number];
  /** Buckets per unit of length, by axis. */
  readonly density: readonly [number, number];
  /** Per bucket, where its cells start and end in `lists`. */
  readonly ranges: Uint32Array;
  readonly lists: Uint32Array;
  private readonly origin: readonly number[];

  /** Each box is four numbers: the least x and y, then the greatest. */
  constructor(readonly boxes: Float64Array) {
    const whole = [Infinity, Infinity, -Infinity, -Infinity];
    boxes.forEach((value, k) => (whole[k & 3] = (k & 2 ? Math.max : Math.min)(whole[k & 3], value)));
    const [width, height] = [whole[2] - whole[0], whole[3] - whole[1]];
    const cells = boxes.length / 4;
    this.origin = whole;
    for (let wanted = Math.ceil(cells / 2); ; wanted = Math.ceil(wanted / 4)) {
      const columns = Math.min(Math.ceil(Math.sqrt((wanted * width) / height)), wanted);
      this.counts = [columns, Math.ceil(wanted / columns)];
      this.density = [columns / width, this.counts[1] / height];
      let entries = 0;
      for (let cell = 0; cell < cells && entries <= MOST_ENTRIES * cells; cell++)
        this.forEachBucket(boxes, 4 * cell, () => entries++);
      if (entries > MOST_ENTRIES * cells) continue;
      this.lists = new Uint32Array(entries);
      break;
    }
    const { lists } = this;
    const ranges = (this.ranges = new Uint32Array(2 * this.counts[0] * this.counts[1]));
    for (let cell = 0; cell < cells; cell++) this.forEachBucket(boxes, 4 * cell, (bucket) => ranges[2 * bucket + 1]++);
    for (let at = 0, start = 0; at < ranges.length; at += 2) {
      const count = ranges[at + 1];
      ranges[at] = ranges[at + 1] = start;
      start += count;
    }
    for (let cell = 0; cell < cells; cell++)
      this.forEachBucket(boxes, 4 * cell, (bucket) => (lists[ranges[2 * bucket + 1]++] = cell));
  }

  static ofPolygons({ nodes, cellStarts, cellNodes }: Polygons): Buckets {
    const boxes = new Float64Array(4 * (cellStarts.length - 1)).map((_, k) => (k & 2 ? -Infinity : Infinity));
    for (let cell = 0, at = 0; at < boxes.length; cell++, at += 4) {
      for (let k = 2 * cellStarts[cell]; k < 2 * cellStarts[cell + 1]; k++) {
        const place = nodes[2 * cellNodes[k >> 1] + (k & 1)];
        boxes[at + (k & 1)] = Math.min(boxes[at + (k & 1)], place);
        boxes[at + 2 + (k & 1)] = Math.max(boxes[at + 2 + (k & 1)], place);
      }
    }
    return new Buckets(boxes);
  }

  /** The nearest bucket to a place that is counted in buckets. */
  bucketOf(a: number, b: number): number {
    return this.index(1, b) * this.counts[0] + this.index(0, a);
  }

  /** The cells whose boxes meet a box, each once. */
  cellsIn(box: ArrayLike<number>): number[] {
    const { boxes, ranges, lists } = this;
    const found = new Set<number>();
    this.forEachBucket(box, 0, (bucket) => {
      for (let k = ranges[2 * bucket]; k < ranges[2 * bucket + 1]; k++) {
        const at = 4 * lists[k];
        if (boxes[at] <= box[2] && boxes[at + 1] <= box[3] && boxes[at + 2] >= box[0] && boxes[at + 3] >= box[1])
          found.add(lists[k]);
      }
    });
    return [...found];
  }

  private index(axis: number, place: number): number {
    return Math.min(Math.max(Math.floor(place), 0), this.counts[axis] - 1);
  }

  private forEachBucket(boxes: ArrayLike<number>, at: number, visit: (bucket: number) => void): void {
    const { origin, density, counts } = this;
    const end = (k: number): number =>
      this.index(k & 1, (boxes[at + k] - origin[k & 1]) * density[k & 1] + (k & 2 ? MARGIN : -MARGIN));
    const [left, right, top] = [end(0), end(2), end(3)];
    for (let j = end(1); j <= top; j++) for (let i = left; i <= right; i++) visit(j * counts[0] + i);
  }
}

/** Whether a place lies in a cell. One on an edge lies in just one of the cells beside it. */
function liesIn({ nodes, cellStarts, cellNodes }: Polygons, cell: number, x: number, y: number): boolean {
  let isInside = false;
  for (let k = cellStarts[cell], before = cellStarts[cell + 1] - 1; k < cellStarts[cell + 1]; before = k++) {
    const [a, b] = [2 * cellNodes[before], 2 * cellNodes[k]];
    if (nodes[a + 1] > y === nodes[b + 1] > y) continue;
    if (x < nodes[a] + ((y - nodes[a + 1]) / (nodes[b + 1] - nodes[a + 1])) * (nodes[b] - nodes[a]))
      isInside = !isInside;
  }
  return isInside;
}

/** Tells whether a place lies in a cell of a mesh, and in no obstacle. */
export function fluidTest(mesh: Mesh): (x: number, y: number) => boolean {
  if (mesh.kind === 'line') return (x, y) => y === 0 && x >= mesh.edges[0] && x <= mesh.edges.at(-1)!;
  if (isCartesian(mesh)) {
    return (...place) => {
      const [i, j] = [mesh.x, mesh.y].map(([low, high], k) =>
        Math.floor(((place[k] - low) / (high - low)) * mesh.cells[k]),
      );
      return i >= 0 && j >= 0 && i < mesh.cells[0] && j < mesh.cells[1] && !isSolid(mesh, i, j);
    };
  }
  let buckets: Buckets | undefined;
  return (x, y) =>
    (buckets ??= Buckets.ofPolygons(mesh)).cellsIn([x, y, x, y]).some((cell) => liesIn(mesh, cell, x, y));
}
