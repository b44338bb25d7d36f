import type { Formulation } from '../../../equations/formulations/formulation.js';
import { solveLinear, tabulate } from '../../../math/matrix.js';
import type { Lattice } from '../../../storage/line/lattice.js';
import type { Reconstruction } from './reconstruction.js';

/** The approximate evolution operators of Barsukow (2021). Each writes the conserved state at a point after a time. */
export type Evolution = (out: Float64Array, o: number, point: number, time: number) => void;

/** The data that an operator traces characteristics through, in the variables of a formulation. */
export class Data {
  private readonly scratch: Float64Array;
  private readonly speeds = new Float64Array(4);

  constructor(
    readonly lattice: Lattice,
    readonly form: Formulation,
    private readonly reconstruction: Reconstruction,
  ) {
    this.scratch = this.allocate();
  }

  allocate(): Float64Array {
    return new Float64Array(this.lattice.size);
  }

  /** The variables at a distance from a point, in an array that the next call overwrites. */
  at(point: number, distance: number): Float64Array {
    const { scratch } = this;
    this.reconstruction.sample(scratch, point, distance);
    this.form.fromConserved(scratch, 0, scratch, 0);
    return scratch;
  }

  speed(values: Float64Array, family: number): number {
    this.form.waveSpeeds(this.speeds, values, 0);
    return this.speeds[family];
  }
}

/**
 * The entropy fix starts the search for a characteristic at each neighbouring point, and keeps the faster result.
 * Without it, the search starts at the point itself.
 */
function fastestFrom(search: (start: number) => number, point: number, hasFix: boolean): number {
  if (!hasFix) return search(point);
  const fromLeft = search(point - 2);
  const fromRight = search(point + 2);
  return Math.abs(fromLeft) >= Math.abs(fromRight) ? fromLeft : fromRight;
}

/** Equation (3.14), and (3.19) to (3.23), for a scalar. */
export function fixedPoint(data: Data, hasFix: boolean): Evolution {
  return (out, o, point, time) => {
    const search = (start: number): number => data.speed(data.at(point, -time * data.speed(data.at(start, 0), 0)), 0);
    out[o] = data.at(point, -time * fastestFrom(search, point, hasFix))[0];
  };
}

/** Equations (4.43) to (4.50), and (4.54) to (4.57), for Riemann invariants. */
export function rungeKutta(data: Data, hasFix: boolean, alpha: number): Evolution {
  const carriers = data.form.carriers!;
  const [result, predicted] = [data.allocate(), data.allocate()];
  const speeds = new Float64Array(4);
  return (out, o, point, time) => {
    for (let k = 0; k < carriers.length; k++) {
      const family = carriers[k];
      const own = data.speed(data.at(point, 0), family);
      const search = (start: number): number => {
        const stage = -alpha * time * data.speed(data.at(start, 0), family);
        data.form.waveSpeeds(speeds, data.at(point, stage), 0);
        for (let j = 0; j < carriers.length; j++)
          predicted[j] = data.at(point, stage - alpha * time * speeds[carriers[j]])[j];
        return own + (data.speed(predicted, family) - own) / (2 * alpha);
      };
      result[k] = data.at(point, -time * fastestFrom(search, point, hasFix))[k];
    }
    data.form.toConserved(out, o, result, 0);
  };
}

/** The backward wave, the two that the flow carries, and the forward wave. */
const GROUPS = [
  { family: 0, selector: Float64Array.of(1, 0, 0, 0) },
  { family: 1, selector: Float64Array.of(0, 1, 1, 0) },
  { family: 3, selector: Float64Array.of(0, 0, 0, 1) },
];

/**
 * Equations (4.9) to (4.11). With a predictor qᵢ and a foot ξᵢ for each wave, the result q solves
 * Σ Pᵢ(qᵢ)·(q − q₀(ξᵢ)) = 0. All states are held as differences from the point's own.
 */
export function projector(data: Data): Evolution {
  const { form } = data;
  const { size } = data.lattice;
  const [own, predicted, difference, part] = [0, 1, 2, 3].map(() => data.allocate());
  const speeds = new Float64Array(4);
  const matrix = tabulate(size, size, () => 0);
  const load = matrix.map(() => 0);
  const project = (base: Float64Array, sample: Float64Array, selector: Float64Array): void => {
    for (let k = 0; k < size; k++) difference[k] = sample[k] - own[k];
    form.scaleWaves(part, base, 0, difference, selector);
  };
  return (out, o, point, time) => {
    own.set(data.at(point, 0));
    form.waveSpeeds(speeds, own, 0);
    load.fill(0);
    for (const row of matrix) row.fill(0);
    for (const { family, selector } of GROUPS) {
      predicted.set(own);
      for (const other of GROUPS) {
        project(own, data.at(point, (-time * (speeds[family] + speeds[other.family])) / 2), other.selector);
        for (let k = 0; k < size; k++) predicted[k] += part[k];
      }
      if (!(data.speed(predicted, 3) > data.speed(predicted, 0))) predicted.set(own);
      project(predicted, data.at(point, -time * data.speed(predicted, family)), selector);
      for (let k = 0; k < size; k++) load[k] += part[k];
      for (let column = 0; column < size; column++) {
        difference.fill(0)[column] = 1;
        form.scaleWaves(part, predicted, 0, difference, selector);
        for (let k = 0; k < size; k++) matrix[k][column] += part[k];
      }
    }
    const change = solveLinear(matrix, load);
    for (let k = 0; k < size; k++) own[k] += change[k];
    form.toConserved(out, o, own, 0);
  };
}
