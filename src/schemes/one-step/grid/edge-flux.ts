import type { Equation } from '../../../equations/equation.js';
import { scalarFunction } from '../../../expression/evaluate.js';
import type { Formula } from '../../../expression/formula.js';
import { SIMPSON } from '../../../math/quadrature.js';
import { Rusanov } from '../../../numerics/fluxes/rusanov.js';
import type { Flow } from '../flow.js';
import type { Lattice } from './lattice.js';
import { widenToCell } from './scalar.js';

/** A cell counts as limited when a flux changes by more than this share of its scale, which rounding does not reach. */
export const NOTICEABLE = 1e-6;

/**
 * The mean flux through an edge during a step, along +x or +y, by Simpson's rule in space and in time. An edge is named
 * by its midpoint (a, b). The twin is shaders/schemes/one-step/grid/edge-flux.wgsl.ts.
 */
export class EdgeFlux {
  private readonly pointFlux: Float64Array;
  private readonly stream?: (x: number, y: number, t: number) => number;
  private readonly rusanov: Rusanov;
  private readonly sideFluxes = new Float64Array(2);
  private readonly range = new Float64Array(2);
  /** Of a given flow across the last edge. */
  private meanVelocity = 0;

  /** `levels` holds the point values at the start, the middle and the end of the step. */
  constructor(
    private readonly lattice: Lattice,
    private readonly levels: readonly Float64Array[],
    private readonly equation: Equation,
    private readonly flow?: Flow,
    preservedStream?: Formula,
  ) {
    this.pointFlux = new Float64Array(equation.size);
    this.rusanov = new Rusanov(equation);
    this.stream = preservedStream && scalarFunction(preservedStream);
  }

  meanFlux(out: Float64Array, o: number, a: number, b: number): void {
    const { lattice, levels, equation, pointFlux, flow, stream } = this;
    const { size } = equation;
    const ny = a & 1;
    const nx = 1 - ny;
    for (let k = 0; k < size; k++) out[o + k] = 0;
    this.meanVelocity = 0;
    for (let level = 0; level < 3; level++) {
      const share = 0.5 * level;
      let velocity = stream ? this.streamVelocity(a, b, share) : 0;
      for (let along = -1; along <= 1; along++) {
        const weight = SIMPSON.weights[level] * SIMPSON.weights[along + 1];
        const at = lattice.at(a + along * ny, b + along * nx);
        const site = lattice.siteOf(a + along * ny, b + along * nx, share);
        if (flow) {
          if (!stream) velocity = flow.evaluate(site.x, site.y, site.t)[ny];
          this.meanVelocity += weight * velocity;
          pointFlux[0] = velocity * levels[level][at];
        } else equation.flux(pointFlux, 0, levels[level], at, nx, ny, site);
        for (let k = 0; k < size; k++) out[o + k] += weight * pointFlux[k];
      }
    }
  }

  /**
   * Clips the scalar flux that `meanFlux` has just written, and says whether it had to. A new average is the mean of
   * four states, one per edge; each is kept within the range of the two cells' data, as Rusanov's flux would.
   */
  limitFlux(out: Float64Array, o: number, a: number, b: number): boolean {
    const { lattice, rusanov, range, sideFluxes } = this;
    const { averages } = lattice;
    const ny = a & 1;
    const nx = 1 - ny;
    const behind = lattice.at(a - nx, b - ny);
    const ahead = lattice.at(a + nx, b + ny);
    range[0] = range[1] = averages[behind];
    widenToCell(range, lattice, behind);
    widenToCell(range, lattice, ahead);
    const site = lattice.siteOf(a, b, 0);
    const leastSpeed = (nx ? lattice.dx : lattice.dy) / (4 * lattice.dt);
    if (this.flow) {
      sideFluxes[0] = this.meanVelocity * averages[behind];
      sideFluxes[1] = this.meanVelocity * averages[ahead];
      const speed = Math.max(Math.abs(this.meanVelocity), leastSpeed);
      rusanov.ofFluxes(averages, behind, averages, ahead, sideFluxes, 0, sideFluxes, 1, speed);
    } else {
      const speed = Math.max(rusanov.speedBetween(averages, behind, averages, ahead, nx, ny, site), leastSpeed);
      rusanov.between(averages, behind, averages, ahead, nx, ny, site, speed);
    }
    const { flux, middle, speed } = rusanov;
    const room = speed * Math.min(middle[0] - range[0], range[1] - middle[0]);
    const unlimited = out[o];
    out[o] = Math.min(Math.max(unlimited, flux[0] - room), flux[0] + room);
    return Math.abs(out[o] - unlimited) > NOTICEABLE * speed * (Math.abs(range[0]) + Math.abs(range[1]));
  }

  /** Calhoun, Chudzik and Helzel, (32) and (33): these add up to zero round every cell, so constants stay. */
  private streamVelocity(a: number, b: number, share: number): number {
    const ny = a & 1;
    const nx = 1 - ny;
    const difference = this.streamAt(a + ny, b + nx, share) - this.streamAt(a - ny, b - nx, share);
    return nx ? -difference / this.lattice.dy : difference / this.lattice.dx;
  }

  private streamAt(a: number, b: number, share: number): number {
    const { x, y, t } = this.lattice.siteOf(a, b, share);
    return this.stream!(x, y, t);
  }
}
