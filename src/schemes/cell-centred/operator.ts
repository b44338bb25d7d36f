import type { Equation, Site } from '../../equations/equation.js';
import { FREE, PERIODIC, WALL } from '../../numerics/boundaries/kind.js';
import { CENTRE, type Layout } from '../../storage/grid/uniform/layout.js';
import type { GridOperator, StageTime } from '../../storage/grid/uniform/reference.js';
import type { CellCentred } from './discretisation.js';
import { BEYOND, type Ghost } from './ghost-cells.js';

/** What the schemes with one state per cell share in f64: their ghost cells and the bed. */
export abstract class CellOperator implements GridOperator {
  protected readonly equation: Equation;
  protected readonly layout: Layout;
  protected readonly site: Site = { x: 0, y: 0, t: 0 };
  /** By cell, margins included: the height of the bed, and the bits of `BEYOND`. */
  protected readonly bed: Float64Array;
  protected readonly beyond: Uint8Array;
  protected readonly flow = new Float64Array(4);
  private readonly givenBed: Float64Array;
  private readonly given: Float64Array;

  constructor(protected readonly scheme: CellCentred) {
    this.equation = scheme.problem.equation;
    this.layout = scheme.layout;
    this.bed = scheme.bedRows(0, scheme.layout.ny);
    this.givenBed = Float64Array.from(scheme.ghosts.all, ({ index }) => this.bed[index]);
    this.beyond = new Uint8Array(this.bed.length);
    this.given = new Float64Array(this.equation.size);
  }

  abstract rate(state: Float64Array, at: number, site: Site): number;
  /** Adds the time derivatives to `out`, which is zero. The margins of `state` are filled, and `site.t` is set. */
  protected abstract addSlopes(out: Float64Array, state: Float64Array): void;

  slope(out: Float64Array, state: Float64Array, { time }: StageTime): void {
    const { all } = this.scheme.ghosts;
    this.site.t = time;
    this.layout.wrap(state);
    for (let k = 0; k < all.length; k++) this.fillGhost(state, all[k], this.givenBed[k]);
    out.fill(0);
    this.addSlopes(out, state);
  }

  outerRate(time: number): number {
    const { table } = this.scheme.ghosts;
    let rate = 0;
    for (let entry = 0; entry < table.count; entry++) {
      if (!table.hasGivenState(entry, time)) continue;
      table.givenState(this.given, 0, entry, time);
      table.place(this.site, entry, time);
      rate = Math.max(rate, this.rate(this.given, 0, this.site));
    }
    return rate;
  }

  protected locateCentre(i: number, j: number): void {
    this.layout.locate(this.site, this.layout.wrapped(0, i), this.layout.wrapped(1, j), CENTRE);
  }

  /** The weight g·h of the water over a unit of the bed: twice its hydrostatic thrust over its depth. */
  protected bedPressure(state: Float64Array, at: number): number {
    this.equation.senseFlow!(this.flow, state, at);
    return (2 * this.flow[0]) / state[at];
  }

  /** The twin of the ghost kernel in shaders/schemes/cell-centred/cells.wgsl.ts. */
  private fillGhost(state: Float64Array, ghost: Ghost, givenBed: number): void {
    const { equation, site } = this;
    const { table } = this.scheme.ghosts;
    const at = ghost.index * equation.size;
    let from = ghost.nearest;
    for (let axis = 0; axis < 2; axis++) if (this.kind(ghost, axis) === WALL) from += ghost.toImage[axis];
    state.copyWithin(at, from * equation.size, (from + 1) * equation.size);
    this.bed[ghost.index] = this.bed[from];
    this.beyond[ghost.index] = 0;
    for (let axis = 0; axis < 2; axis++) {
      const kind = this.kind(ghost, axis);
      if (kind === PERIODIC) continue;
      const outward = (axis === 0 ? ghost.i : ghost.j) < 0 ? -1 : 1;
      table.outerState(state, at, ghost.sites[axis], site.t, outward * (1 - axis), outward * axis);
      if (kind === FREE) this.beyond[ghost.index] |= BEYOND.outflow;
      else if (kind === WALL) this.beyond[ghost.index] |= BEYOND.wall[axis];
      else this.bed[ghost.index] = givenBed;
    }
  }

  private kind({ sites }: Ghost, axis: number): number {
    return sites[axis] < 0 ? PERIODIC : this.scheme.ghosts.table.role(sites[axis], this.site.t);
  }
}
