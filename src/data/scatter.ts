import { extent, mean } from 'd3-array';
import Delaunator from 'delaunator';
import { call, type Formula } from '../expression/formula.js';
import { ARGUMENTS, sample } from '../expression/samples.js';
import { Buckets } from '../mesh/buckets.js';
import type { Interval } from '../mesh/mesh.js';
import { checkCount, COVERED, describeRange, fillFromNearest, NO_DATA, OUTSIDE, refuse, scaleOf } from './dataset.js';
import type { Cover, Dataset } from './dataset.js';

/** A GPU counts the entries of the buckets in f32. */
const MOST_POINTS = 2 ** 20;
/** A triangle's plane goes on beyond it by this share of its height, and covers what rounding puts this far outside. */
const [OVERHANG, SLACK] = [0.25, 1e-3];

/**
 * Values at scattered points, joined by the planes of their Delaunay triangles. Its coordinates count buckets from the
 * lower left corner. WGSL: `sampleScatter`.
 */
export class Scatter implements Dataset {
  readonly body: Formula;
  readonly reach: string;
  readonly scale: number;
  readonly step = 0.01;
  /** Two coordinates and a value for each. */
  private readonly points: Float64Array;
  private readonly triangles: Uint32Array;
  private readonly buckets: Buckets;
  /** Of the last `locate`: the corners' shares, and where the triangle starts. */
  private readonly shares = new Float64Array(3);
  private found = 0;
  private numbers?: Float32Array;

  /** A value that is not finite means that there are no data around its point. */
  constructor(
    private readonly xs: Float64Array,
    private readonly ys: Float64Array,
    private readonly values: Float64Array,
  ) {
    checkCount(xs.length, MOST_POINTS);
    const [x, y] = [xs, ys].map((places) => extent(places) as Interval);
    const places = Float64Array.from({ length: 2 * xs.length }, (_, k) =>
      k & 1 ? ys[k >> 1] - y[0] : xs[k >> 1] - x[0],
    );
    const triangles = (this.triangles = new Delaunator(places).triangles);
    if (triangles.length === 0) refuse('its points lie on one line, so they make no field of x and y.');
    const usual = mean(values.filter(Number.isFinite)) ?? refuse('none of its points has a value.');
    const cellStarts = new Uint32Array(triangles.length / 3 + 1).map((_, k) => 3 * k);
    const buckets = (this.buckets = Buckets.ofPolygons({ nodes: places, cellStarts, cellNodes: triangles }));
    const { counts, ranges, density } = buckets;
    const isEmpty = new Uint8Array(ranges.length / 2).map((_, k) => Number(ranges[2 * k] === ranges[2 * k + 1]));
    fillFromNearest(counts, isEmpty, (to, from) => ranges.copyWithin(2 * to, 2 * from, 2 * from + 2));
    this.points = new Float64Array(3 * xs.length);
    values.forEach((value, k) => {
      const own = Number.isFinite(value) ? value : usual;
      this.points.set([places[2 * k] * density[0], places[2 * k + 1] * density[1], own], 3 * k);
    });
    this.scale = scaleOf(values.filter(Number.isFinite));
    this.reach = `to the outermost of its points, in x ${describeRange(x)} and in y ${describeRange(y)}`;
    const [a, b] = [x, y].map(([low], axis) => call('*', call('-', ARGUMENTS[axis], low), density[axis]));
    this.body = sample(this, a, b);
  }

  at(a: number, b: number): number {
    const { shares, points, triangles } = this;
    this.locate(a, b);
    const first = points[3 * triangles[this.found] + 2];
    let [sum, total] = [0, 0];
    for (let k = 0; k < 3; k++) {
      const share = Math.max(shares[k], -OVERHANG);
      sum += share * (points[3 * triangles[this.found + k] + 2] - first);
      total += share;
    }
    return first + sum / total;
  }

  cover(a: number, b: number): Cover {
    if (!(this.locate(a, b) >= -SLACK)) return OUTSIDE;
    const isHole = (share: number, k: number): boolean =>
      share > SLACK && !Number.isFinite(this.values[this.triangles[this.found + k]]);
    return this.shares.some(isHole) ? NO_DATA : COVERED;
  }

  forEachHole(visit: (x: number, y: number) => void): void {
    this.values.forEach((value, k) => Number.isFinite(value) || visit(this.xs[k], this.ys[k]));
  }

  forGpu(): { twin: string; numbers: Float32Array } {
    if (!this.numbers) {
      const { points, triangles, buckets, scale } = this;
      checkCount(buckets.lists.length, 2 ** 24);
      const head = [...buckets.counts, points.length / 3, triangles.length / 3, OVERHANG];
      const scaled = points.map((value, k) => (k % 3 === 2 ? value / scale : value));
      const parts = [head, scaled, triangles, buckets.ranges, buckets.lists];
      const numbers = (this.numbers = new Float32Array(parts.reduce((sum, { length }) => sum + length, 0)));
      parts.reduce((at, part) => (numbers.set(part, at), at + part.length), 0);
    }
    return { twin: 'sampleScatter', numbers: this.numbers };
  }

  /** Finds the triangle that a place lies deepest in, and returns its least share, which is negative outside. */
  private locate(a: number, b: number): number {
    const { points, triangles, shares } = this;
    const { ranges, lists } = this.buckets;
    const range = 2 * this.buckets.bucketOf(a, b);
    let deepest = -Infinity;
    for (let k = ranges[range]; k < ranges[range + 1] && deepest < 0; k++) {
      const at = 3 * lists[k];
      const [p, q, r] = [3 * triangles[at], 3 * triangles[at + 1], 3 * triangles[at + 2]];
      const [ux, uy] = [points[q] - points[p], points[q + 1] - points[p + 1]];
      const [vx, vy] = [points[r] - points[p], points[r + 1] - points[p + 1]];
      const [wx, wy] = [a - points[p], b - points[p + 1]];
      const area = ux * vy - uy * vx;
      const [second, third] = [(wx * vy - wy * vx) / area, (ux * wy - uy * wx) / area];
      const depth = Math.min(1 - second - third, second, third);
      if (!(depth > deepest)) continue;
      [deepest, this.found, shares[0], shares[1], shares[2]] = [depth, at, 1 - second - third, second, third];
    }
    return deepest;
  }
}
