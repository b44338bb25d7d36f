import { TRANSPORT } from '../../../equations/abilities.js';
import type { Equation, Site } from '../../../equations/equation.js';
import type { LinearWave } from '../../../equations/linear-waves.js';
import type { RiemannSolver } from '../../../equations/riemann/fan.js';
import { riemannSolver } from '../../../equations/riemann/table.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { Rusanov } from '../../../numerics/fluxes/rusanov.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { Problem } from '../../../solver/problem.js';
import { constantWaves } from '../../checks/linear.js';

/** What happens between two states that meet. They stand at `states[left]` and `states[right]`. */
export class Upwinding {
  private readonly equation: Equation;
  private readonly linear?: readonly LinearWave[];
  private readonly exact?: RiemannSolver;
  private readonly admissibility: Admissibility;
  private readonly rusanov: Rusanov;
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
    this.rusanov = new Rusanov(equation);
    this.mean = new Float64Array(equation.size);
    this.jump = new Float64Array(equation.size);
    this.fluxes = new Float64Array(2 * equation.size);
  }

  flux(out: Float64Array, o: number, states: Float64Array, left: number, right: number, site: Site): void {
    const { equation, fluxes } = this;
    const { size } = equation;
    if (!this.isRoe) return out.set(this.rusanov.between(states, left, states, right, 1, 0, site), o);
    equation.flux(fluxes, 0, states, left, 1, 0, site);
    equation.flux(fluxes, size, states, right, 1, 0, site);
    this.dissipate(out, o, states, left, right, this.jumpOf(states, left, right), site);
    for (let k = 0; k < size; k++) out[o + k] = (fluxes[k] + fluxes[size + k] - out[o + k]) / 2;
  }

  /** The same flux for the slopes of the states and of their fluxes, which are laid out as the states are. */
  fluxSlope(
    out: Float64Array,
    o: number,
    states: Float64Array,
    left: number,
    right: number,
    site: Site,
    slopes: Float64Array,
    fluxSlopes: Float64Array,
  ): void {
    const { equation, rusanov } = this;
    if (!this.isRoe) {
      const speed = rusanov.speedBetween(states, left, states, right, 1, 0, site);
      return out.set(rusanov.ofFluxes(slopes, left, slopes, right, fluxSlopes, left, fluxSlopes, right, speed), o);
    }
    this.dissipate(out, o, states, left, right, this.jumpOf(slopes, left, right), site);
    for (let k = 0; k < equation.size; k++)
      out[o + k] = (fluxSlopes[left + k] + fluxSlopes[right + k] - out[o + k]) / 2;
  }

  /** The Riemann solution at the face: exact where there is a solver, else linearised, else Rusanov's middle state. */
  state(out: Float64Array, o: number, states: Float64Array, left: number, right: number, site: Site): void {
    const { equation, mean, jump, factors, admissibility, rusanov } = this;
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
    this.jumpOf(states, left, right);
    if (this.linear) this.scaleLinear(out, o, jump, Math.sign);
    else if (waves) {
      this.findMeanSpeeds(states, left, right, site);
      for (let k = 0; k < 4; k++) factors[k] = Math.sign(factors[k]);
      waves.scaleWaves(out, o, mean, 0, jump, 0, 1, 0, factors);
    } else {
      rusanov.between(states, left, states, right, 1, 0, site);
      return out.set(rusanov.middle, o);
    }
    for (let k = 0; k < size; k++) out[o + k] = (states[left + k] + states[right + k] - out[o + k]) / 2;
  }

  /** Roe's dissipation: writes a vector times |J| at the mean state. */
  private dissipate(
    out: Float64Array,
    o: number,
    states: Float64Array,
    left: number,
    right: number,
    vector: Float64Array,
    site: Site,
  ): void {
    const { equation, mean, factors, leftSpeeds, rightSpeeds } = this;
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

  private jumpOf(values: Float64Array, left: number, right: number): Float64Array {
    const { jump } = this;
    for (let k = 0; k < jump.length; k++) jump[k] = values[right + k] - values[left + k];
    return jump;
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
