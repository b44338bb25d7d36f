import type { Equation, Site } from '../../equations/equation.js';
import { THRESHOLDS } from '../limiting/thresholds.js';
import { imageInWall, isTiedAt } from './crossing.js';
import { WallWave } from './wall-wave.js';

/** Whether a source can hold the solution on a slope at a wall. */
export const slopesAtWalls = ({ size, jacobianProduct }: Equation, hasSource: boolean): boolean =>
  hasSource && size > 1 && jacobianProduct !== undefined;

/**
 * A mirror image is level across a wall, but under a force the density and the pressure have a slope there, and a
 * stencil that saw the kink would be of first order. So where the flow is smooth the images are tilted to continue it,
 * and the wall answers with a sound wave instead. The twins are in shaders/numerics/boundaries/wall-slope.wgsl.ts.
 */
export class WallSlope {
  private readonly monitored = [0, 1, 2].map(() => new Float64Array(4));
  private readonly image: Float64Array;
  private readonly blocked: Float64Array;
  private readonly wall: WallWave;

  constructor(private readonly equation: Equation) {
    [this.image, this.blocked] = [0, 1].map(() => new Float64Array(equation.size));
    this.wall = new WallWave(equation);
  }

  /**
   * Five states half a cell apart stand in `states`, with the wall's at `at` and the images `step` and 2·`step` on.
   * Returns how much of the slope they have taken.
   */
  tiltImages(states: Float64Array, at: number, step: number, nx: number, ny: number): number {
    const { equation, monitored, image } = this;
    monitored.forEach((values, n) => equation.monitor(values, states, at - n * step));
    const [own, near, far] = monitored;
    let bend = 0;
    for (let k = 0; k < equation.positiveCount; k++) {
      // A slope so steep that the images would empty counts as a bend.
      const uneven = Math.max(Math.abs(own[k] - 2 * near[k] + far[k]), 0.1 * Math.abs(far[k] - own[k]));
      bend = Math.max(bend, uneven / own[k]);
    }
    const share = Math.min(2 - bend / THRESHOLDS.smoothBend, 1);
    if (!(share > 0)) return 0;
    imageInWall(equation, image, 0, states, at, nx, ny, isTiedAt(equation, states, at, nx, ny));
    for (let k = at; k < at + equation.size; k++) {
      // What changes sign in the mirror drops out of these sums.
      const level = 0.5 * (states[k] + image[k - at]);
      const first = 0.5 * (states[k + step] + states[k - step]) - level;
      const second = 0.5 * (states[k + 2 * step] + states[k - 2 * step]) - level;
      const slope = share * (2 * first - 0.5 * second);
      states[k + step] -= 2 * slope;
      states[k + 2 * step] -= 4 * slope;
    }
    return share;
  }

  /** Adds to the change of a point a share of the incoming wave that stops its flow through the wall. The share is
   * negative if the normal points inwards. */
  addWallWave(
    change: Float64Array,
    o: number,
    state: Float64Array,
    i: number,
    nx: number,
    ny: number,
    site: Site,
    share: number,
  ): void {
    const { wall, blocked } = this;
    wall.oddPart(blocked, 0, change, o, nx, ny, isTiedAt(this.equation, state, i, nx, ny));
    const wave = wall.wallWave(state, i, blocked, nx, ny, site);
    for (let k = 0; k < wave.length; k++) change[o + k] += share * wave[k];
  }
}
