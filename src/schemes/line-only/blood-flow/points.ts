import type { TubeLaw } from '../../../equations/tube-law.js';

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

/** The local Lax-Friedrichs scheme at a face, between the steady flows that its two cells hold. */
export class FirstOrderFace {
  /** A and Q on the left, and then on the right. */
  readonly traces = new Float64Array(4);

  constructor(
    private readonly law: TubeLaw,
    private readonly wall: Float64Array,
  ) {}

  flux(out: Float64Array, o: number, at: number): void {
    const { traces, law, wall } = this;
    const { momentumFlux, fastestSpeed } = law.set(traces[0], traces[1], wall, at);
    law.set(traces[2], traces[3], wall, at);
    const speed = Math.max(fastestSpeed, law.fastestSpeed);
    out[o] = (traces[1] + traces[3] - speed * (traces[2] - traces[0])) / 2;
    out[o + 1] = (momentumFlux + law.momentumFlux - speed * (traces[3] - traces[1])) / 2;
  }

  /** Adds to dV/dt what the cell on one side (−1 or 1) sends to the point. */
  addRate(rate: Float64Array, area: number, velocity: number, at: number, side: number, width: number): void {
    const { traces, law, wall } = this;
    const { energy, fastestSpeed } = law.set(area, area * velocity, wall, at);
    const traceArea = traces[1 + side];
    const traceDischarge = traces[2 + side];
    law.set(traceArea, traceDischarge, wall, at);
    const speed = Math.max(fastestSpeed, law.fastestSpeed);
    rate[0] += (speed * (traceArea - area) - side * (traceDischarge - area * velocity)) / width;
    rate[1] += (speed * (law.velocity - velocity) - side * (law.energy - energy)) / width;
  }
}
