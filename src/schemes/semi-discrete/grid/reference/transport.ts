import type { Divergence } from '../../../../equations/equation.js';
import { Fields } from '../../../../numerics/constrained-transport/fields.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import type { TransportWork } from '../../../../storage/grid/edge-fields.js';
import { CORNER } from '../../../../storage/grid/layout.js';
import { SOLID } from '../../../../storage/grid/patches.js';
import { BURIED_BY } from '../../../../storage/grid/reference-patches.js';
import { CORRECTIONS } from './balance.js';
import type { Edges } from './edges.js';
import type { Lattice } from './lattice.js';

/** By axis, the pairs of cells at a corner that have an edge across that axis between them. */
const PAIRS = [
  [SOLID.own | SOLID.west, SOLID.south | SOLID.southWest],
  [SOLID.own | SOLID.south, SOLID.west | SOLID.southWest],
];

const isSplit = (solids: number, pair: number): boolean => (solids & pair) !== 0 && (solids & pair) !== pair;

/**
 * What constrained transport needs of a stage (docs/methods/mhd.md), once that has written every node. The twins are in
 * shaders/schemes/semi-discrete/grid/transport.wgsl.ts.
 */
export class Transport {
  private readonly fields: Fields;
  private readonly law: Divergence;
  private readonly term: Float64Array;

  constructor(
    private readonly lattice: Lattice,
    private readonly edges: Edges,
    private readonly allowances: Float64Array,
  ) {
    this.fields = new Fields(lattice.equation);
    this.law = lattice.equation.divergence!;
    this.term = new Float64Array(lattice.equation.size);
  }

  prepare({ electric, spareHeats }: TransportWork): void {
    const [nx, ny] = this.lattice.task.patch.cells;
    for (let j = 0; j <= ny; j++) {
      for (let i = 0, slot = this.lattice.slotOf(0, j); i <= nx; i++, slot++) {
        const isHeld = this.holdOnWall(slot, 0, i) | this.holdOnWall(slot, 1, j);
        const touchesObstacle = this.lattice.solidsAt(slot) & BURIED_BY[CORNER];
        electric[slot] = isHeld || touchesObstacle ? 0 : this.electricField(slot);
        electric[slot] += this.lattice.diffused?.electricField(i, j) ?? 0;
        if (i < nx && j < ny) spareHeats[slot] = this.spareHeat(slot);
      }
    }
  }

  /** The share of its third-order part that the limiter has left the flux through the lower side of a slot. */
  private weightOf(slot: number, axis: number): number {
    const { allowances, lattice } = this;
    if (allowances.length === 0) return 1;
    const before = slot - lattice.strides[axis];
    return Math.min(allowances[CORRECTIONS * slot + 2 * axis], allowances[CORRECTIONS * before + 2 * axis + 1]);
  }

  /** Each of the four edges draws the corner's own value towards its first-order flux, as far as its flux has gone there. */
  private electricField(slot: number): number {
    const { lattice, edges, law } = this;
    const { task, design, strides } = lattice;
    const ofPoint = law.electricField(task.input, (CORNER * task.slots + slot) * design.size);
    let pull = 0;
    let total = 0;
    for (let n = 0; n < 4 && design.hasLowFluxes; n++) {
      const axis = n >> 1;
      const beside = slot - (n & 1) * strides[1 - axis];
      const edge = 2 * beside + axis;
      const trust = 1 - THRESHOLDS.sensedElectric * (1 - edges.trusts[edge]);
      const share = 0.5 * (1 - trust * this.weightOf(beside, axis));
      pull += share * ((2 * axis - 1) * edges.low[edge * design.size + law.component + 1 - axis] - ofPoint);
      total += share;
    }
    return ofPoint + pull / Math.max(total, 1);
  }

  /** Keeps the normal field of a corner that is on a wall across an axis, and tells if it is. */
  private holdOnWall(slot: number, axis: number, line: number): number {
    const { lattice, term } = this;
    const { task, design } = lattice;
    const at = (CORNER * task.slots + slot) * design.size;
    const solids = lattice.solidsAt(slot);
    if (!isSplit(solids, PAIRS[axis][0]) && !isSplit(solids, PAIRS[axis][1])) {
      const side = lattice.boundarySide(axis, line);
      if (side === 0 || !(design.wallSides & (1 << (2 * axis + Number(side > 0))))) return 0;
      // Of the kinds on such a side, only a wall leaves no flow across it at all.
      lattice.equation.senseFlow!(term, task.input, at);
      if (term[1 + axis] !== 0) return 0;
    }
    this.fields.replaceNormalField(task.output, at, 1 - axis, axis, task.input[at + this.law.component + axis]);
    return 1;
  }

  /** The limiter has vouched for the average with the Godunov-Powell source. This is the heat that it lacks without. */
  private spareHeat(slot: number): number {
    const { lattice, edges, law, term } = this;
    const { task, design, strides, ratios } = lattice;
    const at = slot * design.size;
    let inflow = 0;
    for (let side = 0; side < 4; side++) {
      const axis = side >> 1;
      const beside = slot + (side & 1) * strides[axis];
      const edge = 2 * beside + axis;
      const field = edges.lowFields[edge] + this.weightOf(beside, axis) * edges.excessFields[edge];
      inflow += (side & 1 ? -1 : 1) * ratios[axis] * field;
    }
    law.divergenceSource(term, 0, task.input, at);
    for (let k = 0; k < design.size; k++) term[k] = task.output[at + k] + task.weight * inflow * term[k];
    return law.internalEnergy(term, 0) - law.internalEnergy(task.output, at);
  }
}
