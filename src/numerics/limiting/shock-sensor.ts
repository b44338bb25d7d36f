import type { Equation } from '../../equations/equation.js';
import { greater } from '../../math/extremes.js';
import { curvature, type Averages } from './averages.js';
import { THRESHOLDS } from './thresholds.js';

export interface SensorSettings {
  /** The strength κ. */
  readonly sensor: number;
  /** What div B is measured against. Without it, div B is not sensed. */
  readonly divergenceSensor?: 'pressure' | 'field';
  readonly hasSource: boolean;
  /** Whether it watches the gas pressure. The total pressure of MHD hardly changes across a slow shock. */
  readonly sensesGas?: boolean;
  /** A shock that runs along an axis grows a nose there, unless it is damped along its front too (Sanders et al. 1998). */
  readonly isAxisymmetric?: boolean;
}

/** Where `senseFlow` puts its numbers, and where the ratios of a cell follow Jameson's for x and y. */
const [PRESSURE, VELOCITY, SOUND_SQUARED] = [0, 1, 3];
const [DUCROS, DIVERGENCE] = [2, 3];

/** exp(−x). Most of a flow is smooth, and there the series is as exact and much faster. */
const decay = (x: number): number => (x < 1e-3 ? 1 - x * (1 - x * (1 / 2 - x * (1 / 6 - x * (1 / 24)))) : Math.exp(-x));

/**
 * The shock sensor of Duan et al. (2024), section 4.3, with the term in div B of Duan et al. (2025), section 3.4. The
 * twin is shaders/numerics/limiting/shock-sensor.wgsl.ts.
 */
export class ShockSensor {
  /** By axis, the narrowest width of a cell over its width along that axis. */
  readonly aspects: Float64Array = Float64Array.of(1, 1);
  /** Four numbers to a cell. */
  private readonly flow: Float64Array;
  private readonly ratios: Float64Array;
  private readonly probe = new Float64Array(4);

  constructor(
    private readonly equation: Equation,
    private readonly averages: Averages,
    private readonly settings: SensorSettings,
    mostCells: number,
  ) {
    this.flow = new Float64Array(4 * mostCells);
    this.ratios = new Float64Array(4 * mostCells);
  }

  /** Reads the averages from one cell up to another. Call it before `sense`, for those cells and their neighbours. */
  watch(first: number, end: number): void {
    const { equation, probe, flow } = this;
    const { states, strides } = this.averages;
    for (let cell = first; cell < end; cell += strides[0]) {
      equation.senseFlow!(probe, states, cell * equation.size);
      flow[4 * cell + PRESSURE] = probe[PRESSURE];
      flow[4 * cell + VELOCITY] = probe[VELOCITY];
      flow[4 * cell + VELOCITY + 1] = probe[VELOCITY + 1];
      flow[4 * cell + SOUND_SQUARED] = probe[SOUND_SQUARED];
      if (!this.settings.sensesGas) continue;
      equation.monitor(probe, states, cell * equation.size);
      flow[4 * cell + PRESSURE] = probe[1];
    }
  }

  /** A force can hold a slope of the pressure with no motion, so with a source a compression must be in proportion to it. */
  sense(cell: number): void {
    const { flow, ratios, averages, aspects } = this;
    const at = 4 * cell;
    let held = 0;
    let expansion = 0;
    let curl = 0;
    for (let axis = 0; axis < averages.strides.length; axis++) {
      const behind = at - 4 * averages.strides[axis];
      const ahead = at + 4 * averages.strides[axis];
      const sum = flow[behind + PRESSURE] + flow[ahead + PRESSURE] + 2 * flow[at + PRESSURE];
      const level = sum < 1e-300 ? 1e-300 : sum;
      ratios[at + axis] = Math.abs(curvature(averages, axis, flow, cell, 4, PRESSURE)) / level;
      if (this.settings.hasSource)
        held = Math.max(held, Math.abs(flow[ahead + PRESSURE] - flow[behind + PRESSURE]) / level);
      expansion += aspects[axis] * (flow[ahead + VELOCITY + axis] - flow[behind + VELOCITY + axis]);
      curl += (1 - 2 * axis) * aspects[axis] * (flow[ahead + VELOCITY + 1 - axis] - flow[behind + VELOCITY + 1 - axis]);
    }
    if (this.settings.isAxisymmetric) ratios[at + 1] = Math.max(ratios[at], ratios[at + 1]);
    const stillness = (THRESHOLDS.stillness * THRESHOLDS.stillness + held * held) * flow[at + SOUND_SQUARED];
    const motion = expansion * expansion + curl * curl + stillness;
    ratios[at + DUCROS] = expansion < 0 ? -expansion / Math.sqrt(motion + 1e-300) : 0;
    if (this.settings.divergenceSensor) ratios[at + DIVERGENCE] = this.divergenceRatio(cell);
  }

  /** The share of the high-order flux between a cell and the one before it along an axis. */
  trust(cell: number, axis: number): number {
    const { ratios } = this;
    const own = 4 * cell;
    const other = 4 * (cell - this.averages.strides[axis]);
    const jameson = greater(ratios[own + axis], ratios[other + axis]);
    const ducros = greater(ratios[own + DUCROS], ratios[other + DUCROS]);
    const divergence = greater(ratios[own + DIVERGENCE], ratios[other + DIVERGENCE]);
    return decay(this.settings.sensor * (jameson * ducros + divergence));
  }

  private divergenceRatio(cell: number): number {
    const { states, strides } = this.averages;
    const { size, divergence: field } = this.equation;
    const at = cell * size + field!.component;
    let divergence = 0;
    for (let axis = 0; axis < strides.length; axis++) {
      const step = strides[axis] * size;
      divergence += this.aspects[axis] * (states[at + axis + step] - states[at + axis - step]);
    }
    const scale =
      this.settings.divergenceSensor === 'pressure'
        ? Math.sqrt(2 * this.flow[4 * cell + PRESSURE])
        : Math.abs(states[at] + states[at + 1]);
    return Math.abs(divergence) / Math.max(scale, 1e-20);
  }
}
