import { convexityOver, type ScalarFlux } from '../../equations/riemann/scalar.js';
import { scalarFluxOf } from '../../equations/riemann/table.js';
import { gauss } from '../../math/quadrature.js';
import { findRoot } from '../../math/roots.js';
import { gridLine } from '../../mesh/mesh.js';
import { FREE, PERIODIC } from '../../numerics/boundaries/kind.js';
import { kindsWithRole } from '../../numerics/boundaries/table.js';
import { refuse, type AxisSolution, type Profile, type Setting } from './profile.js';

const SAMPLES = 8192;
const RULE = gauss(3);

/**
 * A scalar law by the formula of Lax and Oleinik: of the characteristics that reach a place, the one of least action
 * carries the solution. That resolves shocks and fans if the flux is convex or concave.
 */
class Characteristics {
  private readonly feet: Float64Array;
  private readonly speeds: Float64Array;
  /** The integral of the data up to each foot. */
  private readonly masses: Float64Array;
  readonly convexity: number;
  /** The ranges of feet whose characteristics have kept their order until `sorted.time`. */
  private sorted = { time: NaN, runs: [] as [number, number][] };

  constructor(
    private readonly law: ScalarFlux,
    private readonly data: (place: number) => number,
    private readonly profile: Profile,
  ) {
    this.feet = Float64Array.from({ length: SAMPLES + 1 }, (_, k) => gridLine(profile.ends, SAMPLES, k));
    const values = this.feet.map((foot) => this.valueAt(foot));
    this.speeds = values.map(law.slope);
    this.masses = new Float64Array(SAMPLES + 1);
    for (let k = 0; k < SAMPLES; k++) this.masses[k + 1] = this.massUpTo(k, this.feet[k + 1]);
    this.convexity = convexityOver(law, Math.min(...values), Math.max(...values));
  }

  haveCrossed(time: number): boolean {
    const runs = this.runsAt(time);
    return runs.length !== 1 || runs[0][1] - runs[0][0] < SAMPLES;
  }

  solve(place: number, time: number): number {
    if (time === 0) return this.valueAt(place);
    const { law, feet, masses, profile } = this;
    const period = feet[SAMPLES] - feet[0];
    let [best, leastAction] = [NaN, Infinity];
    const consider = (q: number, mass: number): void => {
      const action = (this.convexity || 1) * (mass + time * (q * law.slope(q) - law.flux(q)));
      if (action < leastAction) [best, leastAction] = [q, action];
    };
    for (const [first, last] of this.runsAt(time)) {
      const [low, high] = [this.head(first, time), this.head(last, time)];
      const turnsFrom = profile.isPeriodic ? Math.ceil((place - high) / period - 1e-12) : 0;
      for (let turns = turnsFrom; place - turns * period >= low - 1e-12 * period; turns++) {
        const target = place - turns * period;
        if (target <= high + 1e-12 * period) {
          const [q, mass] = this.trace(target, time, first, last);
          consider(q, mass + turns * masses[SAMPLES]);
        }
        if (!profile.isPeriodic) break;
      }
    }
    // Beyond an open end the data go on as constants.
    for (const k of profile.isPeriodic ? [] : [0, SAMPLES]) {
      const beyond = place - this.head(k, time);
      const q = this.valueAt(feet[k]);
      if (k === 0 ? beyond <= 0 : beyond >= 0) consider(q, masses[k] + q * beyond);
    }
    return best;
  }

  /** The value that reaches `target` from within a run, and the mass up to its foot. */
  private trace(target: number, time: number, first: number, last: number): [number, number] {
    const { law, feet } = this;
    while (last - first > 1) {
      const middle = (first + last) >> 1;
      if (this.head(middle, time) <= target) first = middle;
      else last = middle;
    }
    const miss = (foot: number, q: number): number => foot + time * law.slope(q) - target;
    const foot = findRoot((place) => miss(place, this.valueAt(place)), feet[first], feet[last]);
    const isFan = Math.abs(miss(foot, this.valueAt(foot))) > 1e-6 * (feet[last] - feet[first]);
    const q = isFan
      ? findRoot((value) => miss(foot, value), this.valueAt(feet[first]), this.valueAt(feet[last]))
      : this.valueAt(foot);
    return [q, this.massUpTo(first, foot)];
  }

  private runsAt(time: number): [number, number][] {
    if (this.sorted.time === time) return this.sorted.runs;
    const runs: [number, number][] = [];
    for (let k = 0; k < SAMPLES; k++) {
      if (this.head(k + 1, time) < this.head(k, time)) continue;
      if (runs.at(-1)?.[1] === k) runs.at(-1)![1]++;
      else runs.push([k, k + 1]);
    }
    this.sorted = { time, runs };
    return runs;
  }

  private head(k: number, time: number): number {
    return this.feet[k] + time * this.speeds[k];
  }

  private valueAt(place: number): number {
    const { ends, isPeriodic } = this.profile;
    return this.data(isPeriodic && place === ends[1] ? ends[0] : place);
  }

  /** The integral of the data up to a place beyond foot k. It closes in on a jump, to weigh both sides of it rightly. */
  private massUpTo(k: number, place: number): number {
    const { data } = this;
    const integral = (from: number, to: number): number =>
      (to - from) * RULE.nodes.reduce((sum, node, q) => sum + RULE.weights[q] * data(from + node * (to - from)), 0);
    let [low, high, mass] = [this.feet[k], place, this.masses[k]];
    for (let halving = 0; halving < 40; halving++) {
      const middle = (low + high) / 2;
      const [before, after] = [Math.abs(data(middle) - data(low)), Math.abs(data(high) - data(middle))];
      if (before > 4 * after) [mass, high] = [mass + integral(middle, high), middle];
      else if (after > 4 * before) [mass, low] = [mass + integral(low, middle), middle];
      else break;
    }
    return mass + integral(low, high);
  }
}

const CROSSED = 'characteristics cross before the end time';

/** With γ = 3 and uniform entropy, u + c and u − c each obey Burgers' equation until a shock forms. */
function isentropicFlow({ endTime }: Setting, profile: Profile): AxisSolution {
  const along = 1 + profile.axis;
  const places = Array.from({ length: 97 }, (_, k) => gridLine(profile.ends, 97, k + 0.5));
  const entropyAt = (place: number): number => profile.at(place)[3] / profile.at(place)[0] ** 3;
  const entropy = entropyAt(places[0]);
  const across = profile.at(places[0])[3 - along];
  if (
    places.some((place) => Math.abs(entropyAt(place) / entropy - 1) > 1e-12 || profile.at(place)[3 - along] !== across)
  ) {
    refuse('characteristics needs p/rho^3 and the crosswise velocity to be uniform.');
  }
  const celerity = Math.sqrt(3 * entropy);
  const burgers = { flux: (q: number) => (q * q) / 2, slope: (q: number) => q };
  const [backward, forward] = [-1, 1].map((sign) => {
    const invariant = (state: number[]): number => state[along] + sign * celerity * state[0];
    return new Characteristics(burgers, (place) => invariant(profile.at(place)), profile);
  });
  if (backward.haveCrossed(endTime) || forward.haveCrossed(endTime)) return CROSSED;
  return (place, time) => {
    const [slow, fast] = [backward.solve(place, time), forward.solve(place, time)];
    const rho = (fast - slow) / (2 * celerity);
    return [rho, across, across, entropy * rho ** 3].with(along, (slow + fast) / 2);
  };
}

export function characteristicSolution(setting: Setting, profile: Profile): AxisSolution {
  const { equation, endTime } = setting;
  const silent = kindsWithRole(PERIODIC, FREE);
  if (profile.rules.some((rule) => rule && !silent.includes(rule.kind)))
    return `it needs ${silent.join(' or ')} boundaries`;
  if (equation.type === 'euler' && equation.parameters.gamma === 3) return isentropicFlow(setting, profile);
  const law =
    scalarFluxOf(equation, profile.axis) ?? refuse('characteristics is known for scalar laws, and euler with gamma 3.');
  const characteristics = new Characteristics(law, (place) => profile.at(place)[0], profile);
  if (Number.isNaN(characteristics.convexity) && characteristics.haveCrossed(endTime)) {
    return `${CROSSED}, and the flux is not convex`;
  }
  return (place, time) => [characteristics.solve(place, time)];
}
