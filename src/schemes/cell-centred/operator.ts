import { BEYOND } from '../../../shaders/schemes/cell-centred/cells.wgsl.js';
import type { Equation, Site } from '../../equations/equation.js';
import { DRIVEN, FREE, WALL } from '../../numerics/boundaries/kind.js';
import type { GridLayout } from '../../storage/grid/grid-layout.js';
import { CENTRE } from '../../storage/grid/layout.js';
import type { GhostNote } from '../../storage/grid/reference-ghosts.js';
import type { GridOperator, StageTime } from '../method-of-lines/reference.js';
import type { CellCentred } from './discretisation.js';

/** What the schemes with one state per cell share in f64: the bed, and what their ghost cells lie beyond. */
export abstract class CellOperator implements GridOperator {
  protected readonly equation: Equation;
  protected readonly layout: GridLayout;
  protected readonly site: Site = { x: 0, y: 0, t: 0 };
  /** By slot: the height of the bed, and the bits of `BEYOND`. */
  protected readonly bed: Float64Array;
  protected readonly beyond: Uint8Array;
  protected readonly flow = new Float64Array(4);
  private readonly givenBed: Float64Array;

  constructor(protected readonly scheme: CellCentred) {
    this.equation = scheme.problem.equation;
    this.layout = scheme.layout;
    this.bed = scheme.bedOf(scheme.layout.block);
    this.givenBed = scheme.bed ? this.bed.slice() : this.bed;
    this.beyond = new Uint8Array(this.bed.length);
  }

  abstract rate(state: Float64Array, at: number, site: Site): number;
  /** Adds the time derivatives to `out`, which is zero. The ghosts of `state` are filled, and `site.t` is set. */
  protected abstract addSlopes(out: Float64Array, state: Float64Array): void;

  slope(out: Float64Array, state: Float64Array, { time }: StageTime): void {
    this.site.t = time;
    out.fill(0);
    this.addSlopes(out, state);
  }

  /** The bed goes with the state: a given one lies on the bed of the formula, and a copied one on that of its source. */
  readonly noteGhost: GhostNote = (node, source, roleX, roleY) => {
    this.bed[node] = roleX === DRIVEN || roleY === DRIVEN ? this.givenBed[node] : this.bed[source];
    const walls = (roleX === WALL ? BEYOND.wall[0] : 0) | (roleY === WALL ? BEYOND.wall[1] : 0);
    this.beyond[node] = walls | (roleX === FREE || roleY === FREE ? BEYOND.free : 0);
  };

  protected locateCentre(i: number, j: number): void {
    this.layout.locate(this.site, this.layout.wrapped(0, i), this.layout.wrapped(1, j), CENTRE);
  }

  /** The weight g·h of the water over a unit of the bed: twice its hydrostatic thrust over its depth. */
  protected bedPressure(state: Float64Array, at: number): number {
    this.equation.senseFlow!(this.flow, state, at);
    return (2 * this.flow[0]) / state[at];
  }
}
