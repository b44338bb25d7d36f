import type { Diffusion } from '../../../../equations/diffusion.js';
import { SIMPSON } from '../../../../math/quadrature.js';
import { slope } from './balance.js';
import type { Lattice } from './lattice.js';
import type { SlopedNodes } from './sloped-nodes.js';

/** Where the velocity stands in the state of an axisymmetric gas. */
const [U, V] = [1, 2];

/**
 * What diffusion adds where y is a radius: −F/y of the radial flux, and the hoop stress. The twins are in
 * shaders/schemes/semi-discrete/grid/diffused-rings.wgsl.ts.
 */
export class DiffusedRings {
  constructor(
    private readonly lattice: Lattice,
    private readonly nodes: SlopedNodes,
    private readonly diffusion: Diffusion,
  ) {}

  /** For a point off the axis, with the radial flux there. */
  addToPoint(changes: Float64Array, o: number, radial: Float64Array, a: number, b: number): void {
    const { lattice, nodes } = this;
    const { size } = lattice.design;
    const at = 2 * nodes.nodeAt(a, b) * size;
    const hoop = this.hoopAt(a, b, nodes.slopes[at + U] + nodes.slopes[at + size + V]);
    const share = lattice.task.dt / lattice.siteAt(a / 2, b / 2).y;
    for (let k = 0; k < size; k++) changes[o + k] -= share * (radial[k] + (k === V ? hoop : 0));
  }

  /** The slopes are those of the cell's own parabolas, whose mean is exact. */
  addToAverage(changes: Float64Array, edges: Float64Array, i: number, j: number): void {
    const { lattice, nodes } = this;
    const { size } = lattice.design;
    const [right, up] = [size, nodes.strides[1] * size];
    let hoop = 0;
    for (let b = 0; b < 3; b++) {
      for (let a = 0; a < 3; a++) {
        const row = nodes.nodeAt(2 * i, 2 * j + b) * size;
        const column = nodes.nodeAt(2 * i + a, 2 * j) * size;
        const expansion =
          slope(nodes.values, U, row, row + right, row + 2 * right, a) / lattice.widths[0] +
          slope(nodes.values, V, column, column + up, column + 2 * up, b) / lattice.widths[1];
        hoop += SIMPSON.weights[a] * SIMPSON.weights[b] * this.hoopAt(2 * i + a, 2 * j + b, expansion);
      }
    }
    const at = lattice.slotOf(i, j) * size;
    const south = 2 * at + size;
    const north = south + 2 * lattice.strides[1] * size;
    const share = lattice.ratios[1] * lattice.ringCurvature(j);
    for (let k = 0; k < size; k++)
      changes[at + k] -= share * (0.5 * (edges[south + k] + edges[north + k]) + (k === V ? hoop : 0));
  }

  private hoopAt(a: number, b: number, expansion: number): number {
    const { lattice, nodes, diffusion } = this;
    const node = nodes.nodeAt(a, b);
    const coefficients = diffusion.coefficientsAt(
      nodes.values,
      node * lattice.design.size,
      lattice.siteAt(a / 2, b / 2),
    );
    return diffusion.hoopStress(coefficients[0], expansion, nodes.widenings[node]);
  }
}
