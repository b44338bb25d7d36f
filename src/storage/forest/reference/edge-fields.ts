import type { Equation } from '../../../equations/equation.js';
import { cellSize } from '../../../mesh/mesh.js';
import { EdgeFields, type ExtraTwist, type PatchPlace } from '../../grid/edge-fields.js';
import { CORNER, GHOSTS, slotCount } from '../../grid/layout.js';
import { SOLID, SOLIDS } from '../../grid/patches.js';
import { FINER, leafOf, linkAt, relationOf, relativeTo } from '../links.js';

/**
 * Keeps a field free of divergence where levels meet, and through regrids. Each leaf has an array of its own. The twins
 * are in shaders/storage/forest/edge-fields.wgsl.ts.
 */
export class ForestEdgeFields extends EdgeFields {
  private readonly pitch: number;
  private readonly slots: number;

  constructor(
    equation: Equation,
    private readonly side: number,
  ) {
    super(equation);
    this.pitch = side + 2 * GHOSTS;
    this.slots = slotCount([side, side]);
  }

  /** Gives the corners on the border of a leaf the new state and the electric field that their owners have found. */
  shareCorners(
    states: readonly Float64Array[],
    electrics: readonly Float64Array[],
    links: Int32Array,
    leaf: number,
  ): void {
    const { side, slots } = this;
    const { size } = this.equation;
    for (let j = 0; j <= side; j++) {
      for (let i = 0; i <= side; i += j % side === 0 ? 1 : side) {
        const link = linkAt(links, leaf, 2 * i, 2 * j, side);
        if (link === 0) continue;
        const shift = relationOf(link) === FINER ? 0 : 1;
        const from = this.slotOf(relativeTo(link, 2 * i, 0, side) >> shift, relativeTo(link, 2 * j, 1, side) >> shift);
        const at = (CORNER * slots + from) * size;
        electrics[leaf][this.slotOf(i, j)] = electrics[leafOf(link)][from];
        states[leaf].set(states[leafOf(link)].subarray(at, at + size), (CORNER * slots + this.slotOf(i, j)) * size);
      }
    }
  }

  /**
   * A cell's mean field holds the first moment of B·n along each edge. Where finer cells lie across, their two edges give
   * that, so that both sides agree and the total is conserved.
   */
  twistFromFiner(states: readonly Float64Array[], links: Int32Array, leaf: number): ExtraTwist {
    const { side, pitch, slots } = this;
    return (i, j, axis) => {
      const across = axis === 0 ? j : i;
      if (across > 0 && across < side - 1) return 0;
      const isUpper = Number(across > 0);
      const a = 2 * i + (axis === 0 ? 1 : 2 * isUpper);
      const b = 2 * j + (axis === 0 ? 2 * isUpper : 1);
      const link = linkAt(links, leaf, a, b, side);
      if (relationOf(link) !== FINER) return 0;
      const fine = states[leafOf(link)];
      const middle = this.slotOf(relativeTo(link, a, 0, side), relativeTo(link, b, 1, side));
      const step = axis === 0 ? 1 : pitch;
      const corner = (slot: number): number =>
        fine[(CORNER * slots + slot) * this.equation.size + this.component + 1 - axis];
      const halves =
        this.meanAt(fine, pitch, slots, middle, 1 - axis) - this.meanAt(fine, pitch, slots, middle - step, 1 - axis);
      return (2 * isUpper - 1) * (1.5 * halves - 0.75 * (corner(middle + step) - corner(middle - step)));
    };
  }

  /**
   * Transfers keep the flux through the outline of every four sibling cells. This moves the edges between them as little
   * as leaves each cell none.
   */
  levelSiblings({ patch, words }: PatchPlace, nodes: Float64Array): void {
    const { side, pitch, slots } = this;
    const lengths = cellSize(patch.grid).toReversed();
    const mean = (slot: number, axis: number): number => this.meanAt(nodes, pitch, slots, slot, axis);
    const outflow = (slot: number): number =>
      lengths[0] * (mean(slot + 1, 0) - mean(slot, 0)) + lengths[1] * (mean(slot + pitch, 1) - mean(slot, 1));
    const move = (slot: number, axis: number, near: number, far: number): void =>
      this.setMean(nodes, pitch, slots, slot, axis, mean(slot, axis) + (3 * near + far) / (8 * lengths[axis]));
    for (let j = 0; j < side && patch.level > 0; j += 2) {
      for (let i = 0; i < side; i += 2) {
        const slot = this.slotOf(i, j);
        if (words[SOLIDS * slots + slot] & SOLID.own) continue;
        const [sw, se, nw, ne] = [slot, slot + 1, slot + pitch, slot + pitch + 1].map(outflow);
        move(slot + 1, 0, se - sw, ne - nw);
        move(slot + pitch + 1, 0, ne - nw, se - sw);
        move(slot + pitch, 1, nw - sw, ne - se);
        move(slot + pitch + 1, 1, ne - se, nw - sw);
      }
    }
  }

  private slotOf(i: number, j: number): number {
    return (j + GHOSTS) * this.pitch + i + GHOSTS;
  }
}
