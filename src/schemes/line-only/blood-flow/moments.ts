import type { Site } from '../../../equations/equation.js';
import type { Source } from '../../../equations/source.js';
import type { Basis } from './basis.js';
import type { NodalCell } from './cell.js';
import { WALL_RECORD, type Wall } from './wall.js';

/** The balanced update (3.11), (3.17) of a cell's moments: fluxes and sources less those of its local steady flow. */
export class MomentUpdate {
  /** The largest c·|S|/A over the nodes of the last cell, for the wall's source S: how fast it alone moves E ± c·Q/A. */
  wallForcing = 0;
  /** A and Q for each node. */
  private readonly flux: Float64Array;
  private readonly source: Float64Array;
  /** The steady flow's flux at the left and at the right end. */
  private readonly steadyFlux = new Float64Array(4);
  private readonly state = new Float64Array(2);
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    private readonly basis: Basis,
    private readonly wall: Wall,
    private readonly nodal: NodalCell,
    private readonly forcing?: Source,
  ) {
    this.flux = new Float64Array(2 * (basis.degree + 1));
    this.source = new Float64Array(2 * (basis.degree + 1));
  }

  /** Evaluates the loaded cell, whose `energy` it fills. */
  evaluate(cell: number, time: number): void {
    const { nodal, flux, source, steadyFlux, wall, state, site } = this;
    const r = this.basis.degree;
    const slopesAt = cell * (r + 1) * WALL_RECORD;
    source.fill(0);
    this.wallForcing = 0;
    for (let k = 0; k <= r; k++) {
      const law = nodal.lawAt(k, nodal.area[k], nodal.discharge[k]);
      nodal.energy[k] = law.energy;
      flux[2 * k] = nodal.discharge[k];
      flux[2 * k + 1] = law.momentumFlux;
      if (this.forcing) {
        state[0] = nodal.area[k];
        state[1] = nodal.discharge[k];
        site.x = wall.x[cell * r + k];
        site.t = time;
        this.forcing.evaluate(source, 2 * k, state, 0, site);
      }
      if (!wall.varies[cell]) continue;
      const force = law.momentumSource(wall.slopes, slopesAt + k * WALL_RECORD);
      source[2 * k + 1] += force;
      this.wallForcing = Math.max(this.wallForcing, (law.fastestSpeed * Math.abs(force)) / nodal.area[k]);
    }
    const anchor = nodal.findSteadyFlow();
    // Without a steady flow a constant is taken off, which changes nothing but keeps a uniform state exact.
    const steadyDischarge = nodal.discharge[Math.max(anchor, 0)];
    let momentumFlux = flux[1];
    for (let k = 0; k <= r; k++) {
      if (anchor >= 0) {
        const law = nodal.lawAt(k, nodal.steadyArea[k], steadyDischarge);
        momentumFlux = law.momentumFlux;
        source[2 * k + 1] -= law.momentumSource(wall.slopes, slopesAt + k * WALL_RECORD);
      }
      flux[2 * k] -= steadyDischarge;
      flux[2 * k + 1] -= momentumFlux;
      if (k === 0) steadyFlux[1] = momentumFlux;
    }
    steadyFlux[0] = steadyFlux[2] = steadyDischarge;
    steadyFlux[3] = momentumFlux;
  }

  /** Adds `dt` times the rates to the moments at `out[at]`, with the two face fluxes from `faces[face]` on. */
  addRates(out: Float64Array, at: number, faces: Float64Array, face: number, dt: number, width: number): void {
    const { flux, source, steadyFlux } = this;
    const { degree, fluxWeights, toMoments } = this.basis;
    for (let c = 0; c < 2; c++) {
      const left = faces[face + c] - steadyFlux[c];
      const right = faces[face + 2 + c] - steadyFlux[2 + c];
      for (let l = 0; l <= degree - 2; l++) {
        let transport = (l + 1) * ((l % 2 === 0 ? left : -left) - right);
        let production = 0;
        for (let k = 0; k <= degree; k++) {
          transport += fluxWeights[l][k] * flux[2 * k + c];
          production += toMoments[l][k] * source[2 * k + c];
        }
        out[at + 2 * l + c] += dt * (transport / width + production);
      }
    }
  }
}
