import { TRANSPORT } from '../../../equations/abilities.js';
import type { Equation, Site } from '../../../equations/equation.js';
import type { LinearWave } from '../../../equations/linear-waves.js';
import type { RiemannSolver } from '../../../equations/riemann/fan.js';
import { riemannSolver } from '../../../equations/riemann/table.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { Problem } from '../../../solver/problem.js';
import { constantWaves } from '../implicit/requirements.js';

/** What happens between two states that meet. They stand at `states[left]` and `states[right]`. */
export class Upwinding {
  private readonly equation: Equation;
  private readonly linear?: readonly LinearWave[];
  private readonly exact?: RiemannSolver;
  private readonly admissibility: Admissibility;
  private readonly mean: Float64Array;
  private readonly jump: Float64Array;
  private readonly fluxes: Float64Array;
  private readonly factors = new Float64Array(4);
  private readonly leftSpeeds = new Float64Array(4);
  private readonly rightSpeeds = new Float64Array(4);

  constructor(
    problem: Problem<LineMesh>,
    private readonly isRoe: boolean,
  ) {
    const { equation } = problem;
    this.equation = equation;
    this.linear = constantWaves(problem);
    this.exact = TRANSPORT.of(equation) || equation.fluxDivergence ? undefined : riemannSolver(equation);
    this.admissibility = new Admissibility(equation);
    this.mean = new Float64Array(equation.size);
    this.jump = new Float64Array(equation.size);
    this.fluxes = new Float64Array(2 * equation.size);
  }

  flux(out: Float64Array, o: number, states: Float64Array, left: number, right: number, site: Site): void {
    const { equation, jump, fluxes } = this;
    const { size } = equation;
    this.compare(states, left, right, site);
    this.dissipate(out, o, states, left, right, jump, site);
    for (let k = 0; k < size; k++) out[o + k] = (fluxes[k] + fluxes[size + k] - out[o + k]) / 2;
  }

  /** Writes a vector times the largest speed (Rusanov), or times |J| at the mean state (Roe). */
  dissipate(
    out: Float64Array,
    o: number,
    states: Float64Array,
    left: number,
    right: number,
    vector: Float64Array,
    site: Site,
  ): void {
    const { equation, mean, factors, leftSpeeds, rightSpeeds } = this;
    if (!this.isRoe) {
      const speed = this.largestSpeed(states, left, right, site);
      for (let k = 0; k < equation.size; k++) out[o + k] = speed * vector[k];
      return;
    }
    if (this.linear) return this.scaleLinear(out, o, vector, Math.abs);
    const waves = equation.waves!;
    this.findMeanSpeeds(states, left, right, site);
    waves.waveSpeeds(leftSpeeds, states, left, 1, 0, site);
    waves.waveSpeeds(rightSpeeds, states, right, 1, 0, site);
    // Harten and Hyman's floor opens a fan that spans zero speed.
    for (let k = 0; k < 4; k++) {
      factors[k] = Math.max(Math.abs(factors[k]), factors[k] - leftSpeeds[k], rightSpeeds[k] - factors[k]);
    }
    waves.scaleWaves(out, o, mean, 0, vector, 0, 1, 0, factors);
  }

  /** The Riemann solution at the face: exact where there is a solver, else linearised, else Rusanov's middle state. */
  state(out: Float64Array, o: number, states: Float64Array, left: number, right: number, site: Site): void {
    const { equation, mean, jump, fluxes, factors, admissibility } = this;
    const { size, waves } = equation;
    if (!admissibility.isAdmissible(states, left) || !admissibility.isAdmissible(states, right)) {
      return void out.fill(NaN, o, o + size);
    }
    if (this.exact && !this.linear) {
      equation.toPrimitive(mean, 0, states, left);
      equation.toPrimitive(jump, 0, states, right);
      mean.set(this.exact([...mean], [...jump]).sample(0));
      return equation.toConserved(out, o, mean, 0);
    }
    this.compare(states, left, right, site);
    if (this.linear) this.scaleLinear(out, o, jump, Math.sign);
    else if (waves) {
      this.findMeanSpeeds(states, left, right, site);
      for (let k = 0; k < 4; k++) factors[k] = Math.sign(factors[k]);
      waves.scaleWaves(out, o, mean, 0, jump, 0, 1, 0, factors);
    } else {
      const speed = this.largestSpeed(states, left, right, site);
      for (let k = 0; k < size; k++) out[o + k] = speed > 0 ? (fluxes[size + k] - fluxes[k]) / speed : 0;
    }
    for (let k = 0; k < size; k++) out[o + k] = (states[left + k] + states[right + k] - out[o + k]) / 2;
  }

  /** Fills `fluxes` and `jump`. */
  private compare(states: Float64Array, left: number, right: number, site: Site): void {
    const { equation, fluxes, jump } = this;
    equation.flux(fluxes, 0, states, left, 1, 0, site);
    equation.flux(fluxes, equation.size, states, right, 1, 0, site);
    for (let k = 0; k < equation.size; k++) jump[k] = states[right + k] - states[left + k];
  }

  private largestSpeed(states: Float64Array, left: number, right: number, site: Site): number {
    return Math.max(this.equation.speed(states, left, 1, 0, site), this.equation.speed(states, right, 1, 0, site));
  }

  /** Fills `mean`, and `factors` with its wave speeds. */
  private findMeanSpeeds(states: Float64Array, left: number, right: number, site: Site): void {
    for (let k = 0; k < this.mean.length; k++) this.mean[k] = (states[left + k] + states[right + k]) / 2;
    this.equation.waves!.waveSpeeds(this.factors, this.mean, 0, 1, 0, site);
  }

  private scaleLinear(out: Float64Array, o: number, vector: Float64Array, factorFor: (speed: number) => number): void {
    const { size } = this.equation;
    out.fill(0, o, o + size);
    for (const { speed, projector } of this.linear!) {
      for (let row = 0; row < size; row++) {
        for (let k = 0; k < size; k++) out[o + row] += factorFor(speed) * projector[row][k] * vector[k];
      }
    }
  }
}
