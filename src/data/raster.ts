import { call, constant, type Formula } from '../expression/formula.js';
import { ARGUMENTS, sample } from '../expression/samples.js';
import { gridLine, type Interval } from '../mesh/mesh.js';
import { COVERED, describeRange, fillFromNearest, NO_DATA, OUTSIDE, refuse, scaleOf } from './dataset.js';
import type { Cover, Dataset } from './dataset.js';

/** Values of equal cells, row by row from the lowest y. One that is not finite means that there are no data. */
export interface Cells {
  readonly cells: readonly [number, number];
  readonly values: Float64Array;
  /** The outer edges. */
  readonly x?: Interval;
  readonly y?: Interval;
}

export const INTERPOLATIONS = ['linear', 'conservative', 'nearest'] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/**
 * Where cells do not meet at one value, they blend over this share of their width. So a point on an edge takes the mean
 * of both sides, however its place is rounded, and the nodes of quadrature rules see one cell alone.
 */
const SEAM = 2 ** -7;
/** The extent in a file may be rounded by this share of a cell. */
const SLACK = 1e-3;

const lesserSlope = (a: number, b: number): number => Math.max(Math.min(a, b), 0) + Math.min(Math.max(a, b), 0);
const clamp = (value: number, low: number, high: number): number => Math.min(Math.max(value, low), high);

/** A field on a regular grid. Its coordinates count cells from the lower left corner. WGSL: `sampleRaster`. */
export class Raster implements Dataset {
  readonly body: Formula;
  readonly reach: string;
  readonly scale: number;
  readonly step = 0.5;
  readonly nx: number;
  readonly ny: number;
  private readonly x: Interval;
  private readonly y?: Interval;
  /** With a ring of cells around them, which continues a steady slope and no other. */
  private readonly padded: Float64Array;
  private readonly isHole: Uint8Array;
  private readonly blend: number;
  private readonly isSloped: boolean;
  private numbers?: Float32Array;

  /** Without `y` it is one row that holds for every y. It fills the holes in `values`. */
  constructor({ cells, values, x, y }: Cells & { readonly x: Interval }, interpolation: Interpolation) {
    const [nx, ny] = cells;
    [this.nx, this.ny, this.x, this.y] = [nx, ny, x, y];
    this.blend = interpolation === 'linear' ? 1 : SEAM;
    this.isSloped = interpolation === 'conservative';
    this.isHole = new Uint8Array(values.length).map((_, cell) => Number(!Number.isFinite(values[cell])));
    if (!this.isHole.includes(0)) refuse('none of its cells has a value.');
    if (this.isHole.includes(1)) fillFromNearest(cells, this.isHole, (to, from) => (values[to] = values[from]));
    this.padded = pad(values, nx, ny);
    this.scale = scaleOf(values);
    this.reach = `in x ${describeRange(x)}${y ? ` and in y ${describeRange(y)}` : ''}`;
    const [a, b] = [x, y].map((ends, axis) =>
      ends ? call('*', call('-', ARGUMENTS[axis], ends[0]), cells[axis] / (ends[1] - ends[0])) : constant(0.5),
    );
    this.body = sample(this, a, b);
  }

  at(a: number, b: number): number {
    const { nx, ny, padded, blend } = this;
    const pitch = nx + 2;
    // From here on, whole numbers are the centres of padded cells.
    const s = clamp(a + 0.5, 0, nx + 1);
    const t = clamp(b + 0.5, 0, ny + 1);
    const i = clamp(Math.floor(s), blend < 1 ? 1 : 0, nx);
    const j = clamp(Math.floor(t), blend < 1 ? 1 : 0, ny);
    const right = blend < 1 && i === nx ? 0 : clamp((s - i - 0.5) / blend + 0.5, 0, 1);
    const up = blend < 1 && j === ny ? 0 : clamp((t - j - 0.5) / blend + 0.5, 0, 1);
    const first = padded[j * pitch + i];
    let sum = 0;
    for (let corner = 0; corner < 4; corner++) {
      const weight = (corner & 1 ? right : 1 - right) * (corner & 2 ? up : 1 - up);
      if (weight === 0) continue;
      const [column, row] = [i + (corner & 1), j + (corner >> 1)];
      const at = row * pitch + column;
      const own = padded[at];
      let change = own - first;
      if (this.isSloped) {
        change += lesserSlope(own - padded[at - 1], padded[at + 1] - own) * (s - column);
        change += lesserSlope(own - padded[at - pitch], padded[at + pitch] - own) * (t - row);
      }
      sum += weight * change;
    }
    return first + sum;
  }

  cover(a: number, b: number): Cover {
    const { nx, ny, isHole } = this;
    if (!(a >= -SLACK && a <= nx + SLACK && b >= -SLACK && b <= ny + SLACK)) return OUTSIDE;
    for (let corner = 0; corner < 4; corner++) {
      const i = clamp(Math.floor(a + (corner & 1 ? SLACK : -SLACK)), 0, nx - 1);
      const j = clamp(Math.floor(b + (corner & 2 ? SLACK : -SLACK)), 0, ny - 1);
      if (!isHole[j * nx + i]) return COVERED;
    }
    return NO_DATA;
  }

  forEachHole(visit: (x: number, y: number) => void): void {
    const { nx, ny, x, y, isHole } = this;
    for (let cell = isHole.indexOf(1); cell >= 0; cell = isHole.indexOf(1, cell + 1))
      visit(gridLine(x, nx, (cell % nx) + 0.5), y ? gridLine(y, ny, Math.floor(cell / nx) + 0.5) : 0);
  }

  forGpu(): { twin: string; numbers: Float32Array } {
    if (!this.numbers) {
      const numbers = (this.numbers = new Float32Array(4 + this.padded.length));
      numbers.set([this.nx, this.ny, this.blend, Number(this.isSloped)]);
      this.padded.forEach((value, k) => (numbers[4 + k] = value / this.scale));
    }
    return { twin: 'sampleRaster', numbers: this.numbers };
  }
}

function pad(values: Float64Array, nx: number, ny: number): Float64Array {
  const pitch = nx + 2;
  const padded = new Float64Array(pitch * (ny + 2));
  const extend = (last: number, inwards: number, count: number): void => {
    const slope = (k: number): number => padded[last + k * inwards] - padded[last + (k + 1) * inwards];
    padded[last - inwards] = padded[last] + (count > 1 ? lesserSlope(slope(0), slope(count > 2 ? 1 : 0)) : 0);
  };
  for (let j = 1; j <= ny; j++) {
    padded.set(values.subarray((j - 1) * nx, j * nx), j * pitch + 1);
    extend(j * pitch + 1, 1, nx);
    extend(j * pitch + nx, -1, nx);
  }
  for (let i = 0; i < pitch; i++) {
    extend(pitch + i, pitch, ny);
    extend(ny * pitch + i, -pitch, ny);
  }
  return padded;
}
