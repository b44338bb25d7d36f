import { Buckets } from '../mesh/buckets.js';
import { addMoments, boxAround, clip, convexParts, nearestIn, type Outline } from '../mesh/overlap.js';

/** A state that is linear in each of some cells, and its exact means over any others. */

export interface KnownCell {
  readonly outline: Outline;
  readonly average: Float64Array;
  /** The state at each corner. */
  readonly corners: readonly Float64Array[];
}

export interface RemapRules {
  /** Whether means are over the rings of an axisymmetric domain. */
  readonly isRing: boolean;
  /** Whether a cell may have a state at its corners. The states that pass must make a convex set. */
  accepts(state: Float64Array, cell: KnownCell): boolean;
}

/** A place counts as in a cell up to this share of the domain away from it. */
const ROUNDING = 1e-10;
/** A cell that has less than this share of itself in the others takes the state nearest to it. */
const LEAST_OVERLAP = 1e-6;
const MOST_HALVINGS = 8;

export class Remap {
  private readonly outlines: Outline[] = [];
  /** Per cell: its centroid, then for each component the average and the slopes along x and y. */
  private readonly planes: Float64Array[] = [];
  private readonly buckets: Buckets;
  private readonly extent: number;
  private readonly moments = new Float64Array(3);

  constructor(
    cells: Iterable<KnownCell>,
    private readonly size: number,
    private readonly rules: RemapRules,
  ) {
    for (const cell of cells) {
      this.outlines.push(cell.outline);
      this.planes.push(this.reconstruct(cell));
    }
    const boxes = new Float64Array(4 * this.outlines.length);
    this.outlines.forEach((outline, cell) => boxes.set(boxAround(outline), 4 * cell));
    const { counts, density } = (this.buckets = new Buckets(boxes));
    this.extent = Math.max(counts[0] / density[0], counts[1] / density[1]);
  }

  /**
   * Writes the state at a place: on an edge the mean of the cells there, and outside all cells the nearest state. Returns
   * false if that is further away than its cell is wide.
   */
  at(out: Float64Array, x: number, y: number): boolean {
    const { moments, planes } = this;
    const nearest = this.nearest(x, y);
    if (nearest.length === 0) return false;
    const [{ cell: first, distance }] = nearest;
    out.fill(0);
    for (const { cell, atX, atY } of nearest) {
      [moments[0], moments[1], moments[2]] = [1, atX - planes[cell][0], atY - planes[cell][1]];
      this.addIntegral(out, planes[cell], planes[first]);
    }
    this.finishMean(out, nearest.length, planes[first]);
    const box = this.buckets.boxes.subarray(4 * first);
    return distance <= Math.max(box[2] - box[0], box[3] - box[1]);
  }

  /** The cells that are nearest to a place, by their order in the constructor, each with its own nearest place. */
  nearest(x: number, y: number): { cell: number; atX: number; atY: number; distance: number }[] {
    const { outlines, extent } = this;
    for (let reach = ROUNDING * extent; reach < 16 * extent; reach = Math.max(4 * reach, 1e-5 * extent)) {
      const near = this.buckets.cellsIn([x - reach, y - reach, x + reach, y + reach]).map((cell) => {
        const [atX, atY] = nearestIn(outlines[cell], x, y);
        return { cell, atX, atY, distance: Math.sqrt((atX - x) ** 2 + (atY - y) ** 2) };
      });
      const least = near.reduce((sofar, { distance }) => Math.min(sofar, distance), Infinity);
      if (least <= reach)
        return near.filter(({ distance }) => distance <= least + ROUNDING * extent).sort((a, b) => a.cell - b.cell);
    }
    return [];
  }

  /** Writes the mean over as much of a polygon as the cells cover. Returns false if they miss it. */
  meanOver(out: Float64Array, outline: Outline): boolean {
    const { moments, planes } = this;
    const { isRing } = this.rules;
    const cells = this.buckets.cellsIn(boxAround(outline));
    const parts = convexParts(outline);
    let [covered, base]: [number, Float64Array?] = [0];
    out.fill(0);
    for (const cell of cells) {
      const centroid = [planes[cell][0], planes[cell][1]];
      moments.fill(0);
      for (const part of parts)
        addMoments(moments, clip(this.outlines[cell], part.outline), centroid, isRing, part.sign);
      if (moments[0] === 0) continue;
      covered += moments[0];
      this.addIntegral(out, planes[cell], (base ??= planes[cell]));
    }
    addMoments(moments.fill(0), outline, outline, isRing);
    if (!(covered > LEAST_OVERLAP * moments[0])) return false;
    this.finishMean(out, covered, base!);
    return true;
  }

  /** Sums are of differences from the average of `base`, so that a uniform state keeps its bits. */
  private addIntegral(out: Float64Array, plane: Float64Array, base: Float64Array): void {
    const [size, inX, inY] = this.moments;
    for (let k = 0, at = 2; k < this.size; k++, at += 3)
      out[k] += size * (plane[at] - base[at]) + inX * plane[at + 1] + inY * plane[at + 2];
  }

  private finishMean(out: Float64Array, size: number, base: Float64Array): void {
    for (let k = 0; k < this.size; k++) out[k] = base[2 + 3 * k] + out[k] / size;
  }

  /** The slopes follow from the corners by Gauss's theorem, and are cut back to their range (Barth and Jespersen 1989). */
  private reconstruct(cell: KnownCell): Float64Array {
    const { outline, average, corners } = cell;
    const { size, moments, rules } = this;
    const plane = new Float64Array(2 + 3 * size);
    addMoments(moments.fill(0), outline, outline, false);
    const [area] = moments;
    if (rules.isRing) addMoments(moments.fill(0), outline, outline, true);
    for (const axis of [0, 1]) plane[axis] = outline[axis] + moments[1 + axis] / moments[0];
    const rise = (at: number, n: number): number =>
      plane[at + 1] * (outline[2 * n] - plane[0]) + plane[at + 2] * (outline[2 * n + 1] - plane[1]);
    const flatten = (at: number, share: number): void => void ((plane[at + 1] *= share), (plane[at + 2] *= share));
    for (let k = 0, at = 2; k < size; k++, at += 3) {
      let [low, high, share] = [0, 0, 1];
      plane[at] = average[k];
      corners.forEach((corner, n) => {
        const [before, after] = [(2 * n + outline.length - 2) % outline.length, (2 * n + 2) % outline.length];
        const excess = corner[k] - average[k];
        plane[at + 1] += (excess * (outline[after + 1] - outline[before + 1])) / (2 * area);
        plane[at + 2] += (excess * (outline[before] - outline[after])) / (2 * area);
        [low, high] = [Math.min(low, excess), Math.max(high, excess)];
      });
      for (let n = 0; n < corners.length; n++) {
        const change = rise(at, n);
        if (change > high || change < low) share = Math.min(share, (change > 0 ? high : low) / change);
      }
      flatten(at, share);
    }
    const state = new Float64Array(size);
    const isAccepted = (_: unknown, n: number): boolean => {
      for (let k = 0; k < size; k++) state[k] = average[k] + rise(2 + 3 * k, n);
      return rules.accepts(state, cell);
    };
    for (let halvings = 0; halvings <= MOST_HALVINGS && !corners.every(isAccepted); halvings++)
      for (let k = 0; k < size; k++) flatten(2 + 3 * k, halvings < MOST_HALVINGS ? 0.5 : 0);
    return plane;
  }
}
