import { InputError } from '../../../errors.js';
import { gridLine } from '../../../mesh/mesh.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { SavedRecord } from '../../../solver/solver.js';
import { Warnings } from '../../../solver/warnings.js';
import type { GridScheme } from './grid-scheme.js';
import type { Layout } from './layout.js';

/** The initial state, pieces and checkpoints of a uniform grid, a block of rows at a time, for either back end. */

/** Rows of a `Layout`, with their margins. */
export interface RowStore {
  read(first: number, count: number): Promise<Float64Array>;
  write(first: number, rows: Float64Array): void;
}

const NUMBERS_PER_BLOCK = 2 ** 19;

function* blocks({ rowLength, size }: Layout, from: number, to: number): Iterable<[first: number, count: number]> {
  const most = Math.ceil(NUMBERS_PER_BLOCK / (rowLength * size));
  for (let first = from; first < to; first += most) yield [first, Math.min(most, to - first)];
}

export function writeInitialState(store: RowStore, scheme: GridScheme): void {
  const { layout } = scheme;
  for (const [first, count] of blocks(layout, layout.periodic[1] ? 0 : -1, layout.ny)) {
    const rows = new Float64Array(count * layout.rowLength * layout.size);
    for (let j = first; j < first + count; j++) scheme.initialRow(rows, first, j);
    store.write(first, rows);
  }
}

/** A block with the row below and the row above it, and with its periodic margins filled. */
async function readSurrounded(store: RowStore, layout: Layout, first: number, count: number): Promise<Float64Array> {
  const rows = await store.read(first - 1, count + 2);
  for (const j of [first - 1, first + count]) {
    const from = layout.wrapped(1, j);
    if (from !== j) rows.set(await store.read(from, 1), layout.at(-layout.margin, j, 0, first - 1));
  }
  layout.wrapColumns(rows);
  return rows;
}

async function* gridPieces(store: RowStore, scheme: GridScheme): AsyncIterable<GridPiece> {
  const { layout } = scheme;
  const { nx, ny, size, mesh } = layout;
  for (const [first, count] of blocks(layout, 0, ny)) {
    const rows = await readSurrounded(store, layout, first, count);
    const averages = new Float64Array(nx * count * size);
    const points = new Float64Array((nx + 1) * (count + 1) * size);
    for (let j = first - 1, corner = 0; j < first + count; j++) {
      for (let i = -1; i < nx; i++, corner += size) scheme.corner(points, corner, rows, first - 1, i, j);
      const at = layout.at(0, j, 0, first - 1);
      if (j >= first) averages.set(rows.subarray(at, at + nx * size), (j - first) * nx * size);
    }
    const y = [gridLine(mesh.y, ny, first), gridLine(mesh.y, ny, first + count)] as const;
    yield { kind: 'grid', x: mesh.x, y, cells: [nx, count], averages, points };
  }
}

/** Gives out the pieces of a solution, and keeps the first warning that the scheme has about any of them. */
export class PieceReader {
  readonly warnings = new Warnings();

  constructor(private readonly scheme: GridScheme) {}

  async *pieces(store: RowStore, time: number): AsyncIterable<GridPiece> {
    for await (const piece of gridPieces(store, this.scheme)) {
      if (!this.warnings.hasAny) this.warnings.add(this.scheme.warningFor?.(piece, time));
      yield piece;
    }
  }
}

/** Records named `rows J`, each with whole rows from row J on. */
export async function* saveRows(
  store: RowStore,
  layout: Layout,
  Floats: Float32ArrayConstructor | Float64ArrayConstructor,
): AsyncIterable<SavedRecord> {
  for (const [first, count] of blocks(layout, -1, layout.ny)) {
    yield { name: `rows ${first}`, values: new Floats(await store.read(first, count)) };
  }
}

export async function loadRows(store: RowStore, layout: Layout, records: AsyncIterable<SavedRecord>): Promise<void> {
  const misfit = new InputError('The checkpoint was written for another grid, order or element.');
  let next = -1;
  for await (const { name, values } of records) {
    const count = values.length / (layout.rowLength * layout.size);
    if (name !== `rows ${next}` || !Number.isInteger(count) || next + count > layout.ny) throw misfit;
    store.write(next, new Float64Array(values));
    next += count;
  }
  if (next !== layout.ny) throw misfit;
}
