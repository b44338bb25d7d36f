import type { Site } from '../../equations/equation.js';
import type { GridOperator, StageTime } from '../method-of-lines/reference.js';
import type { HighOrder } from './discretisation.js';
import { MomentUpdate } from './moment-update.js';
import { PointUpdate } from './point-update.js';

/** Active Flux of any order in f64. */
export class HighOrderOperator implements GridOperator {
  private readonly updates: readonly (MomentUpdate | PointUpdate)[];

  constructor(private readonly scheme: HighOrder) {
    this.updates = [new MomentUpdate(scheme), ...scheme.points.map((point) => new PointUpdate(scheme, point))];
  }

  slope(out: Float64Array, state: Float64Array, when: StageTime): void {
    for (const update of this.updates) update.slopes(out, state, when);
  }

  /** A boundary may turn into a wall while there is flow through it. */
  constrain(state: Float64Array, { time }: StageTime): void {
    const { layout, boundary, points } = this.scheme;
    if (boundary.table.isSteady) return;
    for (const point of points) {
      for (let j = layout.first(1, point); j < layout.ny; j++) {
        for (let i = layout.first(0, point); i < layout.nx; i++) {
          boundary.seal(state, layout.at(i, j, point.slot), i, j, point, time);
        }
      }
    }
  }

  rate(state: Float64Array, at: number, site: Site): number {
    return this.scheme.rate(state, at, site);
  }
}
