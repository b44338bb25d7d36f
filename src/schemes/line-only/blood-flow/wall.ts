import { REST_AREA, STIFFNESS } from '../../../equations/tube-law.js';
import { InputError } from '../../../errors.js';
import { fieldFunction } from '../../../expression/evaluate.js';
import type { Formula } from '../../../expression/formula.js';
import type { Basis } from './basis.js';

export const WALL_RECORD = 3;

/** A vessel's wall at the Lobatto nodes. Cells share their end nodes, so even a jump has one value on an edge. */
export class Wall {
  /** The place of each node. Node k of cell i has the number i·r + k. */
  readonly x: Float64Array;
  /** A record per node. */
  readonly records: Float64Array;
  /** The slopes within each cell: a record for each of its r + 1 nodes. */
  readonly slopes: Float64Array;
  /** A record per cell. */
  readonly means: Float64Array;
  readonly varies: Uint8Array;

  constructor(formulas: readonly Formula[], edges: Float64Array, basis: Basis, isPeriodic: boolean) {
    const { degree, nodes } = basis;
    const cells = edges.length - 1;
    this.x = Float64Array.from({ length: cells * degree + 1 }, (_, node) => {
      const [cell, k] = [Math.floor(node / degree), node % degree];
      return k === 0 ? edges[cell] : edges[cell] + nodes[k] * (edges[cell + 1] - edges[cell]);
    });
    this.records = sampleRecords(formulas, this.x);
    if (isPeriodic) this.records.copyWithin(cells * degree * WALL_RECORD, 0, WALL_RECORD);
    this.slopes = new Float64Array(cells * (degree + 1) * WALL_RECORD);
    this.means = new Float64Array(cells * WALL_RECORD);
    this.varies = new Uint8Array(cells);
    for (let cell = 0; cell < cells; cell++) this.describeCell(cell, edges[cell + 1] - edges[cell], basis);
  }

  private describeCell(cell: number, width: number, { degree, weights, slopes }: Basis): void {
    for (let entry = 0; entry < WALL_RECORD; entry++) {
      const valueAt = (k: number): number => this.records[(cell * degree + k) * WALL_RECORD + entry];
      this.means[cell * WALL_RECORD + entry] = valueAt(0);
      for (let k = 1; k <= degree; k++) {
        const rise = valueAt(k) - valueAt(0);
        if (rise !== 0) this.varies[cell] = 1;
        this.means[cell * WALL_RECORD + entry] += weights[k] * rise;
        for (let at = 0; at <= degree; at++) {
          // The slope of A₀ is 2√A₀·(√A₀)′, with the polynomial through √A₀: that reproduces Tables 3 to 7.
          const factor =
            entry === REST_AREA ? (2 * Math.sqrt(valueAt(at))) / (Math.sqrt(valueAt(k)) + Math.sqrt(valueAt(0))) : 1;
          this.slopes[(cell * (degree + 1) + at) * WALL_RECORD + entry] += (factor * slopes[at][k] * rise) / width;
        }
      }
    }
  }
}

function sampleRecords(formulas: readonly Formula[], places: Float64Array): Float64Array {
  const sample = fieldFunction(formulas);
  const records = new Float64Array(places.length * WALL_RECORD);
  places.forEach((x, node) => {
    const record = records.subarray(node * WALL_RECORD, (node + 1) * WALL_RECORD);
    sample(record, 0, x, 0, 0);
    if (record[STIFFNESS] > 0 && record[REST_AREA] > 0 && record.every(Number.isFinite)) return;
    const fault = `stiffness and restArea must be positive and the wall finite, unlike at x = ${Number(x.toPrecision(6))}`;
    throw new InputError(`${fault}. A collapsed vessel is not supported.`, ['equation']);
  });
  return records;
}
