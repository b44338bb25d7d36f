import { BEYOND } from '../../../shaders/schemes/cell-centred/cells.wgsl.js';
import type { Site } from '../../equations/equation.js';
import { fastestSpeed } from '../../equations/fastest-speed.js';
import type { CellCentred } from './discretisation.js';
import { hasJumpSensor, JumpSensor } from './jump-sensor.js';
import { CellOperator } from './operator.js';

const CORNER = { x: 1, y: 1 };

/**
 * The global-flux scheme of Barsukow, Ciallella, Ricchiuto and Torlo in f64, in its local form: a residual at each corner,
 * shared out to the four cells around it. Its twin is shaders/schemes/cell-centred/global-flux.wgsl.ts.
 */
export class GlobalFlux extends CellOperator {
  /** By axis, and by cell. */
  private readonly fluxes: readonly Float64Array[];
  private readonly sources: Float64Array;
  /** The offsets of the cells around a corner from the first: bit 0 of the index means east, bit 1 north. */
  private readonly around: readonly number[];
  /** Δ in (56). */
  private readonly length: number;
  private readonly sensor?: JumpSensor;
  private readonly sensorWeights: readonly number[];
  private readonly residual: Float64Array;
  private readonly mean: Float64Array;
  private readonly push: Float64Array;

  /** With `keepsSteadyStates`, corners on a free boundary have no residual (96); otherwise ghosts copy their neighbours. */
  constructor(
    scheme: CellCentred,
    private readonly keepsSteadyStates: boolean,
    viscosity: number,
  ) {
    super(scheme);
    const { layout } = scheme;
    this.fluxes = [new Float64Array(layout.length), new Float64Array(layout.length)];
    this.sources = new Float64Array(layout.length);
    this.around = [0, 1, 2, 3].map((k) => layout.offset({ di: k & 1, dj: k >> 1, slot: 0 }));
    this.length = Math.hypot(...layout.spacing) / Math.SQRT2;
    this.sensorWeights = layout.spacing.map((width) => (0.5 * this.length) / width);
    if (viscosity > 0 && hasJumpSensor(this.equation))
      this.sensor = new JumpSensor(this.equation, this.around, viscosity);
    [this.residual, this.mean, this.push] = [0, 1, 2].map(() => new Float64Array(layout.size));
  }

  // On stretched cells the dissipation across the short side sets the step.
  rate(state: Float64Array, at: number, site: Site): number {
    const { spacing } = this.layout;
    return (fastestSpeed(this.equation, state, at, site) * this.length) / Math.min(spacing[0], spacing[1]) ** 2;
  }

  protected addSlopes(out: Float64Array, state: Float64Array): void {
    const { equation, layout, site } = this;
    for (let j = -1; j <= layout.ny; j++) {
      for (let i = -1; i <= layout.nx; i++) {
        const at = layout.at(i, j);
        this.locateCentre(i, j);
        for (let axis = 0; axis < 2; axis++) equation.flux(this.fluxes[axis], at, state, at, 1 - axis, axis, site);
        if (this.scheme.problem.source) this.evaluateSource(state, i, j);
      }
    }
    for (let j = -1; j < layout.ny; j++) {
      for (let i = -1; i < layout.nx; i++) {
        const first = layout.at(i, j);
        if (this.keepsSteadyStates && this.touchesFreeBoundary(first)) continue;
        layout.locate(site, layout.wrapped(0, i), layout.wrapped(1, j), CORNER);
        this.cornerResidual(state, first);
        this.distribute(out, state, first);
      }
    }
  }

  /** Beyond a wall the source is the image of the one inside. Otherwise it would push mass through. */
  private evaluateSource(state: Float64Array, i: number, j: number): void {
    const { layout, sources, mean: image } = this;
    const at = layout.at(i, j);
    const beyond = this.beyond[at / layout.size];
    this.locateCentre(
      beyond & BEYOND.wall[0] ? layout.nearest(0, i) : i,
      beyond & BEYOND.wall[1] ? layout.nearest(1, j) : j,
    );
    for (let c = 0; c < layout.size; c++) image[c] = state[at + c];
    this.reflect(image, 0, beyond);
    this.scheme.problem.source!.evaluate(sources, at, image, 0, this.site);
    this.reflect(sources, at, beyond);
  }

  private reflect(values: Float64Array, at: number, beyond: number): void {
    for (let axis = 0; axis < 2; axis++) {
      if (beyond & BEYOND.wall[axis]) this.equation.mirror(values, at, values, at, 1 - axis, axis);
    }
  }

  private touchesFreeBoundary(first: number): boolean {
    for (const offset of this.around) if (this.beyond[(first + offset) / this.layout.size] & BEYOND.free) return true;
    return false;
  }

  /** Φ of (67) and (68) per area, with the bed's force as in (92). */
  private cornerResidual(state: Float64Array, first: number): void {
    const { around, residual, sources } = this;
    const { size, spacing } = this.layout;
    residual.fill(0);
    for (const offset of around) for (let c = 0; c < size; c++) residual[c] -= 0.25 * sources[first + offset + c];
    for (let axis = 0; axis < 2; axis++) {
      const flux = this.fluxes[axis];
      const weight = 0.5 / spacing[axis];
      for (let pair = 0; pair < 2; pair++) {
        const behind = first + pair * around[2 - axis];
        const ahead = behind + around[1 + axis];
        for (let c = 0; c < size; c++) residual[c] += weight * (flux[ahead + c] - flux[behind + c]);
        if (!this.scheme.bed) continue;
        const pressure = 0.5 * (this.bedPressure(state, behind) + this.bedPressure(state, ahead));
        residual[1 + axis] += weight * pressure * (this.bed[ahead / size] - this.bed[behind / size]);
      }
    }
  }

  /** A quarter of the residual for each cell, shifted downwind by the dissipation (56): the update (88). */
  private distribute(out: Float64Array, state: Float64Array, first: number): void {
    const { around, residual, mean, push, site } = this;
    const { size, spacing } = this.layout;
    mean.fill(0);
    for (const offset of around) {
      for (let c = 0; c < size; c++) {
        mean[c] += 0.25 * state[first + offset + c];
        out[first + offset + c] -= 0.25 * residual[c];
      }
    }
    const share = this.sensor?.share(state, first, this.sensorWeights, site) ?? 0;
    if (share > 0) this.diffuse(out, state, first, share * this.sensor!.fastest);
    const delay = ((1 - share) * this.length) / (2 * Math.max(fastestSpeed(this.equation, mean, 0, site), 1e-30));
    for (let axis = 0; axis < 2; axis++) {
      this.equation.jacobianProduct!(push, 0, mean, 0, residual, 0, 1 - axis, axis, site);
      for (let k = 0; k < 4; k++) {
        const weight = (((k >> axis) & 1 ? -0.5 : 0.5) * delay) / spacing[axis];
        for (let c = 0; c < size; c++) out[first + around[k] + c] += weight * push[c];
      }
    }
  }

  /**
   * The dissipation (56) goes with the square of each wave's speed, so it vanishes where a fan passes through the speed of
   * sound, and an expansion shock grows there. Rusanov's does not. This much of it keeps a corner's cells admissible.
   */
  private diffuse(out: Float64Array, state: Float64Array, first: number, speed: number): void {
    const { size, spacing } = this.layout;
    const rate = 0.5 * speed * Math.hypot(1 / spacing[0], 1 / spacing[1]);
    for (const offset of this.around) {
      for (let c = 0; c < size; c++) out[first + offset + c] += rate * (this.mean[c] - state[first + offset + c]);
    }
  }
}
