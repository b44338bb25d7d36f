import { ContactBounds } from '../../../../numerics/limiting/contacts.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import type { Context, StageData } from './context.js';
import type { Detector } from './detector.js';
import type { Fluxes } from './fluxes.js';

/** What MOOD does where the density of a gas jumps. WGSL: shaders/schemes/semi-discrete/polygons/contact.wgsl.ts. */
export class Contact {
  private readonly bounds: ContactBounds;
  /** What third order adds to the density of the cell at hand, through each side. */
  private readonly corrections: number[] = [];

  constructor(
    private readonly context: Context,
    private readonly fluxes: Fluxes,
    private readonly detector: Detector,
  ) {
    this.bounds = new ContactBounds(context.pointwise.equation);
  }

  /** The share of its third-order fluxes with which a cell keeps its density in range, if it is at a contact. */
  shareAtContact({ input, dt }: StageData, cell: number): number {
    const kink = this.detector.densityKink(cell);
    if (kink === 0) return 1;
    const { tables, pointSlots } = this.context;
    const { mesh, slotPoints, cells, cornerEdges } = tables.layout;
    const { fluxes, bounds, corrections } = this;
    const { size } = tables.problem.equation;
    let firstOrderDensity = input[cell * size];
    bounds.clear();
    corrections.length = 0;
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const vertex = slotPoints[2 * corner];
      for (let n = pointSlots.starts[vertex]; n < pointSlots.starts[vertex + 1]; n++)
        bounds.include(input, cells[pointSlots.items[n] >> 1] * size);
      fluxes.findLow(input, cornerEdges[corner]);
      const factor = fluxes.outflowFactor(corner, tables.stepOf(cell, dt));
      firstOrderDensity -= factor * fluxes.low[0];
      corrections.push(factor * (fluxes.low[0] - fluxes.values[cornerEdges[corner] * fluxes.low.length]));
      bounds.addCorrection(corrections.at(-1)!);
    }
    if (!bounds.isAtContact(input[cell * size], kink > THRESHOLDS.kinkOfRange * bounds.densityRange)) return 1;
    return Math.min(...corrections.map((correction) => bounds.contactShare(correction, firstOrderDensity)));
  }
}
