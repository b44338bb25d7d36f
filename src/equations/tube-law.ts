import { call, type Formula } from '../expression/formula.js';

/** Where the stiffness K, the area at rest A₀ and the external pressure stand in a record of a vessel's wall. */
export const STIFFNESS = 0;
export const REST_AREA = 1;
export const EXTERNAL_PRESSURE = 2;

const STEADY_ITERATIONS = 40;
/** In the logarithm of the area. Longer steps can leap from the subcritical branch of a vein to the other. */
const LONGEST_STEADY_STEP = 0.25;

function power(base: number, exponent: number): number {
  if (exponent === 0) return 1;
  return exponent === 0.5 ? Math.sqrt(base) : base ** exponent;
}

/**
 * The pressure p = p_ext + K·φ(a) with φ = aᵐ − aⁿ and a = A/A₀, and what follows from it (Liu and Barsukow 2025).
 * `set` picks a state, and the other members then describe it.
 */
export class TubeLaw {
  /** E = u²/2 + p/ρ, which is constant in a steady flow. */
  energy = 0;
  soundSpeedSquared = 0;
  velocity = 0;
  private area = 0;
  private ratio = 0;
  private stretch = 0;
  private collapse = 0;
  private stiffness = 0;
  private restArea = 0;

  constructor(
    readonly density: number,
    readonly m: number,
    readonly n: number,
  ) {}

  /** An area that is not positive gives results that are not numbers. */
  set(area: number, discharge: number, wall: Float64Array, at: number): this {
    const { m, n, density } = this;
    const stiffness = (this.stiffness = wall[at + STIFFNESS]);
    this.restArea = wall[at + REST_AREA];
    this.area = area;
    this.ratio = area > 0 ? area / this.restArea : NaN;
    this.stretch = power(this.ratio, m);
    this.collapse = power(this.ratio, n);
    this.velocity = discharge / area;
    const pressure = stiffness * (this.stretch - this.collapse) + wall[at + EXTERNAL_PRESSURE];
    this.energy = 0.5 * this.velocity * this.velocity + pressure / density;
    this.soundSpeedSquared = (stiffness * (m * this.stretch - n * this.collapse)) / density;
    return this;
  }

  get fastestSpeed(): number {
    return Math.abs(this.velocity) + Math.sqrt(this.soundSpeedSquared);
  }

  /** ∂E/∂A at a fixed discharge. It is positive in subcritical flow. */
  get energySlope(): number {
    return (this.soundSpeedSquared - this.velocity * this.velocity) / this.area;
  }

  get momentumFlux(): number {
    const { area, velocity } = this;
    return area * velocity * velocity + (this.stiffness * this.restArea * this.moment) / this.density;
  }

  /** The source (1.5) of the discharge, for the slopes of the wall's record at `slopes[at]`. */
  momentumSource(slopes: Float64Array, at: number): number {
    const ofStiffness = this.restArea * this.integral * slopes[at + STIFFNESS];
    const ofRestArea = this.stiffness * this.moment * slopes[at + REST_AREA];
    return (ofRestArea - ofStiffness - this.area * slopes[at + EXTERNAL_PRESSURE]) / this.density;
  }

  /** Φ = ∫φ da. */
  private get integral(): number {
    const { m, n, ratio } = this;
    return (ratio * this.stretch) / (m + 1) - (n === -1 ? Math.log(ratio) : (ratio * this.collapse) / (n + 1));
  }

  /** Φ̃ = ∫a·φ′ da. */
  private get moment(): number {
    return this.ratio * (this.stretch - this.collapse) - this.integral;
  }
}

/**
 * The area of the subcritical steady flow with a discharge and an energy, as a formula: Newton's method, unrolled, from
 * an area that is surely too large. It is not a number where there is no such flow.
 */
export function steadyArea(
  { density, m, n }: TubeLaw,
  [stiffness, restArea, externalPressure]: readonly Formula[],
  discharge: number,
  energy: number,
): Formula {
  // Energies are in units of K/ρ.
  const available = call('/', call('-', density * energy, externalPressure), stiffness);
  const kineticAtRest = call('/', 0.5 * density * discharge ** 2, call('*', stiffness, call('pow', restArea, 2)));
  let ratio = call('pow', call('+', 1, call('max', available, 0)), 1 / m);
  let converged = call('>', 0, 0);
  for (let iteration = 0; iteration < STEADY_ITERATIONS; iteration++) {
    const [stretch, collapse] = [call('pow', ratio, m), call('pow', ratio, n)];
    const kinetic = call('/', kineticAtRest, call('pow', ratio, 2));
    const excess = call('-', call('+', kinetic, call('-', stretch, collapse)), available);
    const slope = call('-', call('-', call('*', m, stretch), call('*', n, collapse)), call('*', 2, kinetic));
    const step = call('/', excess, slope);
    converged = call('&&', call('>', slope, 0), call('<', call('abs', step), 1e-9));
    ratio = call('*', ratio, call('exp', call('negate', call('min', step, LONGEST_STEADY_STEP))));
  }
  return call('?:', converged, call('*', ratio, restArea), NaN);
}
