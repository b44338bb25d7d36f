import { stateStride } from '../../../../shaders/equations/state.wgsl.js';
import type { Buffers } from '../../../gpu/buffers.js';
import type { Gpu } from '../../../gpu/device.js';
import type { Tile } from '../../../solver/field.js';
import { nodeBytes, restride } from '../gpu-patches.js';
import { cutIntoStrips, patchBox, slotCount } from '../layout.js';
import type { GridScheme } from './grid-scheme.js';
import type { RowStore } from './rows.js';

/** Whole rows of a grid, with margins, in buffers of their own. */
export interface Strip {
  readonly firstRow: number;
  readonly rows: number;
  readonly tile: Tile;
  /** The cells with unknowns. */
  readonly threads: number;
  /** `Strip` in WGSL. */
  readonly descriptor: GPUBuffer;
  /** The two that alternate from step to step, and one for the stages between. */
  readonly states: readonly GPUBuffer[];
  readonly slopes: GPUBuffer;
}

/** Rows that one strip owns and another needs in its margin. `span` is `Span` in WGSL. */
export interface Halo {
  readonly from: Strip;
  readonly to: Strip;
  readonly span: GPUBuffer;
  readonly count: number;
}

/** A uniform grid in as few buffers as the device allows. It allocates, so construct it within `buffers.reserve`. */
export class Strips {
  readonly all: readonly Strip[];
  readonly halos: readonly Halo[];
  /** The cells after which indices wrap around in a strip. Rows wrap by halos if there are several strips. */
  readonly period: readonly [number, number];

  constructor(
    private readonly gpu: Gpu,
    buffers: Buffers,
    private readonly scheme: GridScheme,
  ) {
    const { layout, problem, integrator, stateSlots } = scheme;
    const { nx, ny, margin, rowLength, periodic } = layout;
    const rowBytes = rowLength * nodeBytes(problem.equation);
    const stages = integrator.b.length;
    const mostRows = Math.floor(gpu.maxBindingBytes / (rowBytes * stages)) - 2 * margin;
    const patches = cutIntoStrips(problem, slotCount([nx, mostRows])).map((block) => block.patches[0]);
    this.period = [periodic[0] ? nx : 0, periodic[1] && patches.length === 1 ? ny : 0];
    const [firstI, firstJ] = [0, 1].map((axis) => Math.min(...stateSlots.map((place) => layout.first(axis, place))));
    this.all = patches.map((patch): Strip => {
      const [firstRow, rows] = [patch.first[1], patch.cells[1]];
      const firstCell = [firstI, firstRow === 0 ? firstJ : 0];
      const words = Int32Array.of(nx, rows, ...this.period, ...firstCell, firstRow, ny, 0, 0, 0, 0);
      new Float32Array(words.buffer).set([problem.mesh.x[0], problem.mesh.y[0], ...layout.spacing], 8);
      const bytes = (rows + 2 * margin) * rowBytes;
      return {
        firstRow,
        rows,
        tile: { ...patchBox(patch), level: 0 },
        threads: (nx - firstCell[0]) * (rows - firstCell[1]),
        descriptor: buffers.create('strip', words),
        states: [0, 1, 2].map((copy) => buffers.create('state', copy < 2 || stages > 1 ? bytes : 0)),
        slopes: buffers.create('slopes', stages * bytes),
      };
    });
    const halo = (from: Strip, fromRow: number, to: Strip, toRow: number): Halo => {
      const span = Uint32Array.of(fromRow + margin, toRow + margin, margin).map((rows) => rows * rowLength);
      return { from, to, span: buffers.create('span', span), count: span[2] };
    };
    this.halos = this.all.flatMap((lower, k) => {
      const upper = this.all[k + 1] ?? (periodic[1] && k > 0 ? this.all[0] : undefined);
      return upper ? [halo(lower, lower.rows - margin, upper, -margin), halo(upper, 0, lower, lower.rows)] : [];
    });
  }

  /** The rows of one of the states, wherever they are kept. */
  store(copy: number): RowStore {
    const { layout, problem } = this.scheme;
    const { size, rowLength } = layout;
    const rowBytes = rowLength * nodeBytes(problem.equation);
    return {
      read: async (first, count) => {
        const rows = new Float64Array(count * rowLength * size);
        for (const { strip, from, to, stored } of this.shares(first, count)) {
          const bytes = await this.gpu.read(strip.states[copy], stored * rowBytes, (to - from) * rowBytes);
          rows.set(restride(new Float32Array(bytes), stateStride(size), size), from * rowLength * size);
        }
        return rows;
      },
      write: (first, rows) => {
        for (const { strip, from, to, stored } of this.shares(first, rows.length / (rowLength * size))) {
          const values = new Float32Array(rows.subarray(from * rowLength * size, to * rowLength * size));
          this.gpu.write(strip.states[copy], restride(values, size, stateStride(size)), stored * rowBytes);
        }
      },
    };
  }

  /** The strips that own rows `from` up to `to` of a block, and the first of them among the strip's stored rows. */
  private *shares(first: number, count: number): Iterable<{ strip: Strip; from: number; to: number; stored: number }> {
    const { margin } = this.scheme.layout;
    for (const strip of this.all) {
      const low = Math.max(first, strip === this.all[0] ? -margin : strip.firstRow);
      const high = Math.min(first + count, strip.firstRow + strip.rows + (strip === this.all.at(-1) ? margin : 0));
      if (low < high) yield { strip, from: low - first, to: high - first, stored: low - strip.firstRow + margin };
    }
  }
}
