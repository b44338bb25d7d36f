import type { Equation } from '../../../equations/equation.js';
import { midpointFor } from '../../../numerics/constrained-transport/fields.js';
import { EdgeFields } from '../../grid/edge-fields.js';
import { AVERAGE, CORNER, GHOSTS, NODE_KINDS, NODE_OFFSETS, slotCount, WEST } from '../../grid/layout.js';
import { COARSER, FINER, leafOf, linkAt, relationOf, relativeTo, SAME } from '../links.js';
import { Prolongation } from './prolongation.js';

/** Moves nodes between patches that have an array each. Its twin is shaders/storage/forest/transfers.wgsl.ts. */
export class Transfers {
  private readonly pitch: number;
  private readonly slots: number;
  private readonly prolongation: Prolongation;
  private readonly edges?: EdgeFields;
  /** The node of the coarse cell that `prolongation` holds, counted over all leaves. */
  private loaded = -1;
  /** The cells between the axis and the leaf that is being filled. In the plane there is no end to them. */
  private radius = Infinity;

  constructor(
    private readonly equation: Equation,
    private readonly side: number,
    keepsFlux = false,
  ) {
    this.pitch = side + 2 * GHOSTS;
    this.slots = slotCount([side, side]);
    this.prolongation = new Prolongation(equation, keepsFlux);
    if (keepsFlux) this.edges = new EdgeFields(equation);
  }

  /** Fills the ghosts and shared points of a leaf, either those that coarser leaves own, or the others. */
  fillRim(
    states: readonly Float64Array[],
    links: Int32Array,
    leaf: number,
    fromCoarser: boolean,
    radius = Infinity,
  ): void {
    const { side } = this;
    this.radius = radius;
    this.loaded = -1;
    for (let j = -GHOSTS; j < side + GHOSTS; j++) {
      for (let i = -GHOSTS; i < side + GHOSTS; i += i === 0 && j > 0 && j < side ? side : 1) {
        for (let kind = 0; kind < NODE_KINDS; kind++) {
          const link = linkAt(links, leaf, 2 * i + NODE_OFFSETS[kind][0], 2 * j + NODE_OFFSETS[kind][1], side);
          if ((relationOf(link) === COARSER) === fromCoarser) this.fetch(states[leaf], states, link, kind, i, j);
        }
      }
    }
  }

  /** Fills a leaf of a new tree from the leaves of the one before. */
  fillLeaf(
    out: Float64Array,
    earlier: readonly Float64Array[],
    links: Int32Array,
    leaf: number,
    radius = Infinity,
  ): void {
    const { side } = this;
    this.radius = radius;
    this.loaded = -1;
    for (let j = 0; j <= side; j++) {
      for (let i = 0; i <= side; i++) {
        for (let kind = 0; kind < NODE_KINDS; kind++) {
          const link = linkAt(links, leaf, 2 * i + NODE_OFFSETS[kind][0], 2 * j + NODE_OFFSETS[kind][1], side);
          this.fetch(out, earlier, link, kind, i, j);
        }
      }
    }
  }

  private at(kind: number, i: number, j: number): number {
    return (kind * this.slots + (j + GHOSTS) * this.pitch + i + GHOSTS) * this.equation.size;
  }

  private fetch(
    out: Float64Array,
    sources: readonly Float64Array[],
    link: number,
    kind: number,
    i: number,
    j: number,
  ): void {
    const { side, equation } = this;
    const { size } = equation;
    const relation = relationOf(link);
    if (relation === 0) return;
    const source = sources[leafOf(link)];
    const target = this.at(kind, i, j);
    const a = relativeTo(link, 2 * i + NODE_OFFSETS[kind][0], 0, side);
    const b = relativeTo(link, 2 * j + NODE_OFFSETS[kind][1], 1, side);
    if (relation === COARSER) {
      const column = Math.min(a >> 2, side - 1);
      const row = Math.min(b >> 2, side - 1);
      const slot = this.at(AVERAGE, column, row) / size;
      if (this.loaded !== leafOf(link) * this.slots + slot)
        this.prolongation.load(
          source,
          slot,
          this.pitch,
          this.slots,
          2 / (this.radius + j + (NODE_OFFSETS[kind][1] + 2 + 4 * row - b) / 2),
        );
      this.loaded = leafOf(link) * this.slots + slot;
      this.prolongation.write(out, target, a - 4 * column, b - 4 * row);
    } else if (relation === FINER && kind === AVERAGE) {
      const below = this.at(AVERAGE, a - 1, b - 1);
      const above = this.at(AVERAGE, a - 1, b);
      for (let k = 0; k < size; k++) {
        out[target + k] =
          (source[below + k] + source[above + size + k] + (source[below + size + k] + source[above + k])) / 4;
        const rise = source[above + k] - source[below + k] + (source[above + size + k] - source[below + size + k]);
        out[target + k] += rise / (16 * (this.radius + j + 0.5));
      }
      equation.repair?.(out, target);
    } else {
      // Every coarse point is a corner of a fine cell.
      const from = relation === SAME ? this.at(kind, a >> 1, b >> 1) : this.at(CORNER, a, b);
      for (let k = 0; k < size; k++) out[target + k] = source[from + k];
      if (this.edges && relation === FINER && kind !== CORNER)
        this.keepFlux(this.edges, out, target, source, from, kind - WEST);
    }
  }

  /** Gives a coarse midpoint the normal field with which its edge carries the flux of the two fine ones. */
  private keepFlux(
    edges: EdgeFields,
    out: Float64Array,
    target: number,
    fine: Float64Array,
    from: number,
    axis: number,
  ): void {
    const { pitch, slots, equation } = this;
    const step = axis === 0 ? pitch : 1;
    const slot = from / equation.size - CORNER * slots;
    const mean =
      0.5 * (edges.meanAt(fine, pitch, slots, slot - step, axis) + edges.meanAt(fine, pitch, slots, slot, axis));
    const at = from + equation.divergence!.component + axis;
    const value = midpointFor(mean, fine[at - step * equation.size], fine[at + step * equation.size]);
    edges.fields.replaceNormalField(out, target, 1 - axis, axis, value);
  }
}
