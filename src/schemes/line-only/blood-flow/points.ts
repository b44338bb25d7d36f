import type { TubeLaw } from '../../../equations/tube-law.js';
import type { Rusanov } from '../../../numerics/fluxes/rusanov.js';

/**
 * The update of a point V = (A, u), for which V_t + W_x = 0 with W = (Q, E). `rate` is dV/dt, and `at` is where
 * the wall's record for the point stands.
 */

/** The upwind update (3.23)–(3.29). `slopes` holds W_x from the left and then from the right, from `from` on. */
export function upwindRate(rate: Float64Array, point: TubeLaw, area: number, slopes: Float64Array, from: number): void {
  const soundSpeed = Math.sqrt(point.soundSpeedSquared);
  const admittance = area / soundSpeed;
  const slow = point.velocity - soundSpeed > 0 ? from : from + 2;
  const fast = point.velocity + soundSpeed > 0 ? from : from + 2;
  const backward = (slopes[slow + 1] - slopes[slow] / admittance) / 2;
  const forward = (slopes[fast + 1] + slopes[fast] / admittance) / 2;
  rate[0] = admittance * (backward - forward);
  rate[1] = -(backward + forward);
}

/** Rusanov's scheme at a face, between the steady flows that its two cells hold. */
export class FirstOrderFace {
  /** A and Q on the left, and then on the right. */
  readonly traces = new Float64Array(4);
  /** Two pairs each, likewise. */
  private readonly points = new Float64Array(4);
  private readonly fluxes = new Float64Array(4);

  constructor(
    private readonly rusanov: Rusanov,
    private readonly law: TubeLaw,
    private readonly wall: Float64Array,
  ) {}

  flux(out: Float64Array, o: number, at: number): void {
    const { traces, fluxes, law, wall } = this;
    let speed = 0;
    for (let i = 0; i <= 2; i += 2) {
      speed = Math.max(speed, law.set(traces[i], traces[i + 1], wall, at).fastestSpeed);
      fluxes[i] = traces[i + 1];
      fluxes[i + 1] = law.momentumFlux;
    }
    out.set(this.rusanov.ofFluxes(traces, 0, traces, 2, fluxes, 0, fluxes, 2, speed), o);
  }

  /** Adds to dV/dt what the cell on one side (−1 or 1) sends to the point. */
  addRate(rate: Float64Array, area: number, velocity: number, at: number, side: number, width: number): void {
    const { traces, points, fluxes } = this;
    const own = 1 - side;
    const ownSpeed = this.setPoint(own, area, area * velocity, at);
    const speed = Math.max(ownSpeed, this.setPoint(1 + side, traces[1 + side], traces[2 + side], at));
    const flux = this.rusanov.ofFluxes(points, 0, points, 2, fluxes, 0, fluxes, 2, speed);
    for (let k = 0; k < 2; k++) rate[k] -= (2 * side * (flux[k] - fluxes[own + k])) / width;
  }

  /** Writes V to `points[i]` and W to `fluxes[i]`, and returns the fastest speed. */
  private setPoint(i: number, area: number, discharge: number, at: number): number {
    const { velocity, energy, fastestSpeed } = this.law.set(area, discharge, this.wall, at);
    this.points[i] = area;
    this.points[i + 1] = velocity;
    this.fluxes[i] = discharge;
    this.fluxes[i + 1] = energy;
    return fastestSpeed;
  }
}
