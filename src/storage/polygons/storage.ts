import type { Equation } from '../../equations/equation.js';
import { RunError } from '../../errors.js';
import type { UnstructuredMesh } from '../../mesh/mesh.js';
import { edgeMean } from '../../numerics/constrained-transport/fields.js';
import type { PolygonPiece } from '../../solver/piece.js';
import type { SavedRecord } from '../../solver/solver.js';
import type { Layout } from './layout.js';

type Floats = Float32Array | Float64Array;

const STATES_PER_RECORD = 2 ** 16;
const EDGE_RECORD = 'edge-fields/';

/** Translates between a solver's unknowns, `stride` numbers apart, and the order of the problem's own mesh. */
export class Storage {
  /** Per cell of the mesh, its number in the solver. */
  private readonly ranks: Uint32Array;

  constructor(
    private readonly layout: Layout,
    private readonly mesh: UnstructuredMesh,
    private readonly size: number,
    private readonly stride: number,
  ) {
    this.ranks = new Uint32Array(layout.cellCount);
    layout.order.forEach((source, cell) => (this.ranks[source] = cell));
  }

  /** `lowOrder` is each cell's share of the first-order scheme. */
  piece(state: Floats, lowOrder: Floats, { divergence }: Pick<Equation, 'divergence'> = {}): PolygonPiece {
    const { nodes, cellStarts, cellNodes } = this.mesh;
    // A node that no cell uses takes the first average, so that it holds an admissible state.
    const nodePoints = new Uint32Array(nodes.length / 2);
    this.layout.mesh.cellNodes.forEach((node, corner) => (nodePoints[node] = this.layout.slotPoints[2 * corner]));
    const averages = this.gather(new Float64Array(this.ranks.length * this.size), state, this.ranks);
    const points = this.gather(new Float64Array(nodePoints.length * this.size), state, nodePoints);
    const limited = new Uint8Array(this.ranks.length).map((_, cell) => Number(lowOrder[this.ranks[cell]] > 0));
    const piece = { kind: 'polygons', nodes, cellStarts, cellNodes, averages, points, limited } as const;
    return divergence ? { ...piece, edgeFluxes: this.edgeFluxes(state, divergence.component) } : piece;
  }

  private edgeFluxes(state: Floats, component: number): Float64Array {
    const { nodes, cellStarts, cellNodes } = this.mesh;
    const { mesh, slotPoints, next } = this.layout;
    const fluxes = new Float64Array(cellNodes.length);
    const at = (slot: number, axis: number): number => state[slotPoints[slot] * this.stride + component + axis];
    const mean = (corner: number, axis: number): number =>
      edgeMean(at(2 * corner, axis), at(2 * corner + 1, axis), at(2 * next[corner], axis));
    this.ranks.forEach((rank, cell) => {
      for (let edge = cellStarts[cell], corner = mesh.cellStarts[rank]; edge < cellStarts[cell + 1]; edge++, corner++) {
        const from = 2 * mesh.cellNodes[corner];
        const to = 2 * mesh.cellNodes[next[corner]];
        fluxes[edge] =
          mean(corner, 0) * (nodes[to + 1] - nodes[from + 1]) - mean(corner, 1) * (nodes[to] - nodes[from]);
      }
    });
    return fluxes;
  }

  *save(state: Floats): Iterable<SavedRecord> {
    const unknowns = this.savedOrder();
    for (let first = 0; first < unknowns.length; first += STATES_PER_RECORD) {
      const part = unknowns.subarray(first, first + STATES_PER_RECORD);
      const values = new (state instanceof Float32Array ? Float32Array : Float64Array)(part.length * this.size);
      yield { name: `unknowns/${first}`, values: this.gather(values, state, part) };
    }
  }

  /** Two numbers per edge, which change sign with its normal. */
  *saveEdges(pairs: Float32Array): Iterable<SavedRecord> {
    const values = new Float32Array(pairs.length);
    this.forEachSavedEdgeValue((saved, own, sign) => (values[saved] = sign * pairs[own]));
    for (let first = 0; first < values.length; first += 2 * STATES_PER_RECORD)
      yield { name: `${EDGE_RECORD}${first / 2}`, values: values.slice(first, first + 2 * STATES_PER_RECORD) };
  }

  /** It returns what `saveEdges` was given, if the records hold that. */
  async load(state: Floats, records: AsyncIterable<SavedRecord>): Promise<Float32Array | undefined> {
    const { size, stride } = this;
    const unknowns = this.savedOrder();
    let count = 0;
    const edgeValues = new Float32Array(2 * this.layout.edgeCorners.length);
    let edgeCount = 0;
    for await (const { name, values } of records) {
      if (name.startsWith(EDGE_RECORD)) {
        if (edgeCount + values.length <= edgeValues.length) edgeValues.set(values, edgeCount);
        edgeCount += values.length;
        continue;
      }
      for (let at = 0; at < values.length; at += size, count++) {
        for (let k = 0; k < size; k++) state[unknowns[count] * stride + k] = values[at + k];
      }
    }
    if (count !== unknowns.length) {
      throw new RunError(`The checkpoint holds ${count} unknowns, and this mesh has ${unknowns.length}.`);
    }
    if (edgeCount === 0) return undefined;
    if (edgeCount !== edgeValues.length) {
      throw new RunError(`The checkpoint holds ${edgeCount / 2} edges, and this mesh has ${edgeValues.length / 2}.`);
    }
    const pairs = new Float32Array(edgeCount);
    this.forEachSavedEdgeValue((saved, own, sign) => (pairs[own] = sign * edgeValues[saved]));
    return pairs;
  }

  /** Edges are saved as the mesh's cells reach them, with the normal out of that cell. */
  private forEachSavedEdgeValue(visit: (saved: number, own: number, sign: number) => void): void {
    const { mesh, cornerEdges, edgeCorners } = this.layout;
    const isListed = new Uint8Array(edgeCorners.length);
    let saved = 0;
    for (const cell of this.ranks) {
      for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
        const edge = cornerEdges[corner];
        for (let k = 0; k < 2 && !isListed[edge]; k++)
          visit(saved++, 2 * edge + k, edgeCorners[edge] === corner ? 1 : -1);
        isListed[edge] = 1;
      }
    }
  }

  /** The averages, then the points as the mesh's cells reach them. It does not depend on the solver's renumbering. */
  private savedOrder(): Uint32Array {
    const { mesh, slotPoints, unknowns } = this.layout;
    const order = new Uint32Array(unknowns);
    const isListed = new Uint8Array(unknowns);
    order.set(this.ranks);
    let count = this.ranks.length;
    for (const cell of this.ranks) {
      for (let slot = 2 * mesh.cellStarts[cell]; slot < 2 * mesh.cellStarts[cell + 1]; slot++) {
        if (!isListed[slotPoints[slot]]) order[count++] = slotPoints[slot];
        isListed[slotPoints[slot]] = 1;
      }
    }
    return order;
  }

  private gather<T extends Floats>(out: T, state: Floats, unknowns: Uint32Array): T {
    const { size, stride } = this;
    for (let n = 0; n < unknowns.length; n++) {
      for (let k = 0; k < size; k++) out[n * size + k] = state[unknowns[n] * stride + k];
    }
    return out;
  }
}
