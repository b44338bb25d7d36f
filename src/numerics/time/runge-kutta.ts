/** An explicit Runge-Kutta method: stage s takes the slope kₛ = L(u0 + Δt·Σ a[s][j]·kⱼ, t + c[s]·Δt). */
export interface ButcherTable {
  readonly order: number;
  /** Row s has s entries. */
  readonly a: readonly (readonly number[])[];
  /** The step ends at u0 + Δt·Σ b[j]·kⱼ. */
  readonly b: readonly number[];
  readonly c: readonly number[];
}

/** From the rows of `a` after the empty first, and then `b`. */
function butcher(order: number, ...rows: number[][]): ButcherTable {
  const a = [[], ...rows.slice(0, -1)];
  return { order, a, b: rows[rows.length - 1], c: a.map((row) => row.reduce((sum, entry) => sum + entry, 0)) };
}

/** The methods that `scheme.integrator` names. */
export const INTEGRATORS = {
  'forward-euler': butcher(1, [1]),
  /** Heun's method. */
  'ssp-rk2': butcher(2, [1], [1 / 2, 1 / 2]),
  'ssp-rk3': butcher(3, [1], [1 / 4, 1 / 4], [1 / 6, 1 / 6, 2 / 3]),
  /** RK3(2)5F[3S*+] of Ranocha, Dalcin, Parsani and Ketcheson (2022), which takes long steps. */
  'rk3-five-stage': butcher(
    3,
    [0.230029862451808],
    [0.10286119051467, 0.302143416694829],
    [0.062788726258421, 0.029432944569292, 0.802560618541631],
    [0.047715578851412, 0.036370304632434, 0.203211915038469, 0.436215894360344],
    [0.114793597102354, 0.089334428531133, 0.435587102500862, 0.247357618820145, 0.112927253045506],
  ),
  /** The classical method. */
  rk4: butcher(4, [1 / 2], [0, 1 / 2], [0, 0, 1], [1 / 6, 1 / 3, 1 / 3, 1 / 6]),
  /** Spiteri and Ruuth (2002), with five stages. */
  'ssp-rk4': butcher(
    4,
    [0.39175222657189],
    [0.217669096261169, 0.368410593050371],
    [0.082692086657811, 0.139958502191895, 0.251891774271694],
    [0.067966283637115, 0.115034698504631, 0.207034898597386, 0.544974750228521],
    [0.146811876084787, 0.248482909444976, 0.104258830331981, 0.274438900901351, 0.226007483236905],
  ),
  /** Lawson (1966), whose long stability region suits upwind operators. */
  rk5: butcher(
    5,
    [1 / 2],
    [3 / 16, 1 / 16],
    [0, 0, 1 / 2],
    [0, -3 / 16, 3 / 8, 9 / 16],
    [1 / 7, 4 / 7, 6 / 7, -12 / 7, 8 / 7],
    [7 / 90, 0, 16 / 45, 2 / 15, 16 / 45, 7 / 90],
  ),
  /** Verner (1978), without the stage that only its error estimate needs. */
  rk6: butcher(
    6,
    [1 / 6],
    [4 / 75, 16 / 75],
    [5 / 6, -8 / 3, 5 / 2],
    [-165 / 64, 55 / 6, -425 / 64, 85 / 96],
    [-8263 / 15000, 124 / 75, -643 / 680, -81 / 250, 2484 / 10625],
    [3501 / 1720, -300 / 43, 297275 / 52632, -319 / 2322, 24068 / 84065, 3850 / 26703],
    [3 / 40, 0, 875 / 2244, 23 / 72, 264 / 1955, 125 / 11592, 43 / 616],
  ),
  /** Fehlberg (1968). */
  rk7: butcher(
    7,
    [2 / 27],
    [1 / 36, 1 / 12],
    [1 / 24, 0, 1 / 8],
    [5 / 12, 0, -25 / 16, 25 / 16],
    [1 / 20, 0, 0, 1 / 4, 1 / 5],
    [-25 / 108, 0, 0, 125 / 108, -65 / 27, 125 / 54],
    [31 / 300, 0, 0, 0, 61 / 225, -2 / 9, 13 / 900],
    [2, 0, 0, -53 / 6, 704 / 45, -107 / 9, 67 / 90, 3],
    [-91 / 108, 0, 0, 23 / 108, -976 / 135, 311 / 54, -19 / 60, 17 / 6, -1 / 12],
    [2383 / 4100, 0, 0, -341 / 164, 4496 / 1025, -301 / 82, 2133 / 4100, 45 / 82, 45 / 164, 18 / 41],
    [41 / 840, 0, 0, 0, 0, 34 / 105, 9 / 35, 9 / 35, 9 / 280, 9 / 280, 41 / 840],
  ),
} as const satisfies Record<string, ButcherTable>;

export type Integrator = keyof typeof INTEGRATORS;

/** The method of an order from 1 to 7 that takes the longest stable step per stage on upwind operators. */
export function integratorOfOrder(order: number): Integrator {
  return (['forward-euler', 'ssp-rk2', 'ssp-rk3', 'ssp-rk4', 'rk5', 'rk6', 'rk7'] as const)[Math.min(order, 7) - 1];
}

/** The weights of the slopes 0 to `stage` in what follows that stage: the next stage's input, or the step's result. */
export const weightsAfter = ({ a, b }: ButcherTable, stage: number): readonly number[] => a[stage + 1] ?? b;

/** The coefficients, ascending, of the polynomial R(z) by which a step multiplies the solution of u' = λu, z = λΔt. */
export function stabilityPolynomial({ a, b }: ButcherTable): number[] {
  const weigh = (weights: readonly number[], values: number[]): number =>
    weights.reduce((sum, weight, j) => sum + weight * values[j], 0);
  let powers = b.map(() => 1);
  const coefficients = [1];
  for (let degree = 1; degree <= b.length; degree++) {
    coefficients.push(weigh(b, powers));
    powers = a.map((row) => weigh(row, powers));
  }
  return coefficients;
}

/** Takes steps of a method on an array of unknowns in f64, without allocating. */
export class RungeKutta {
  /** Of the stages of the last step. */
  readonly slopes: readonly Float64Array[];

  constructor(
    readonly table: ButcherTable,
    length: number,
  ) {
    this.slopes = table.b.map(() => new Float64Array(length));
  }

  /**
   * Writes the end of a step from `start` to `result`, which also holds the stages on the way. `slope` writes L(u, t).
   * `finish` sees the result of each stage with its time, and may change it, or return false to abandon the step.
   */
  step(
    result: Float64Array,
    start: Float64Array,
    time: number,
    dt: number,
    slope: (out: Float64Array, state: Float64Array, time: number, stage: number) => void,
    finish?: (state: Float64Array, time: number) => boolean,
  ): boolean {
    const { table, slopes } = this;
    for (let stage = 0; stage < slopes.length; stage++) {
      slope(slopes[stage], stage === 0 ? start : result, time + table.c[stage] * dt, stage);
      const weights = weightsAfter(table, stage);
      result.fill(0);
      for (let j = 0; j <= stage; j++) {
        const weight = weights[j];
        const earlier = slopes[j];
        if (weight !== 0) for (let k = 0; k < result.length; k++) result[k] += weight * earlier[k];
      }
      for (let k = 0; k < result.length; k++) result[k] = start[k] + dt * result[k];
      if (finish?.(result, time + (table.c[stage + 1] ?? 1) * dt) === false) return false;
    }
    return true;
  }
}
