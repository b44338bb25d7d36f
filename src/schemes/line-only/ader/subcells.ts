import type { Equation, Site } from '../../../equations/equation.js';
import { Admissibility } from '../../../numerics/limiting/admissibility.js';
import type { LineEnd } from '../../../storage/line/ends.js';
import type { Upwinding } from './upwinding.js';

/** Subcells beyond each end. */
export const GHOSTS = 2;

const minmod = (a: number, b: number): number => (a * b <= 0 ? 0 : Math.abs(a) < Math.abs(b) ? a : b);

/** The fallback of the limiter: MUSCL-Hancock with minmod slopes, on all subcells of the line. */
export class SubcellScheme {
  /** Both with ghosts. */
  readonly before: Float64Array;
  readonly after: Float64Array;
  /** Through the left face of each subcell, ghosts counted. */
  readonly fluxes: Float64Array;
  /** Per subcell: the states at its left and right face, half a step on. */
  private readonly edgeStates: Float64Array;
  private readonly left: Float64Array;
  private readonly widths: Float64Array;
  private readonly count: number;
  private readonly edgeFluxes: Float64Array;
  private readonly admissibility: Admissibility;
  private readonly site: Site = { x: 0, y: 0, t: 0 };

  constructor(
    private readonly equation: Equation,
    private readonly ends: readonly [LineEnd, LineEnd],
    private readonly upwinding: Upwinding,
    cellWidths: Float64Array,
    perCell: number,
  ) {
    const count = (this.count = cellWidths.length * perCell);
    const total = count + 2 * GHOSTS;
    const isPeriodic = ends[0].kind(0) === 'periodic';
    const inside = (k: number): number =>
      isPeriodic ? (k + GHOSTS * count) % count : Math.min(Math.max(k, 0), count - 1);
    this.widths = Float64Array.from(
      { length: total },
      (_, k) => cellWidths[Math.floor(inside(k - GHOSTS) / perCell)] / perCell,
    );
    this.left = new Float64Array(total + 1).fill(ends[0].x);
    for (let k = GHOSTS; k < total; k++) this.left[k + 1] = this.left[k] + this.widths[k];
    for (let k = GHOSTS - 1; k >= 0; k--) this.left[k] = this.left[k + 1] - this.widths[k];
    this.before = new Float64Array(total * equation.size);
    this.after = new Float64Array(this.before.length);
    this.fluxes = new Float64Array(this.before.length);
    this.edgeStates = new Float64Array(2 * this.before.length);
    this.edgeFluxes = new Float64Array(2 * equation.size);
    this.admissibility = new Admissibility(equation);
  }

  fillGhosts(values: Float64Array, time: number): void {
    const { size } = this.equation;
    for (let depth = 1; depth <= GHOSTS; depth++) {
      for (const end of this.ends) {
        const { normal } = end;
        const last = normal < 0 ? GHOSTS : GHOSTS + this.count - 1;
        const ghost = last + normal * depth;
        const kind = end.kind(time);
        if (kind === 'wall') {
          this.equation.mirror(values, ghost * size, values, (last - normal * (depth - 1)) * size, 1, 0);
        } else if (kind === 'periodic' || kind === 'outflow') {
          const from = kind === 'outflow' ? last : ghost - normal * this.count;
          values.copyWithin(ghost * size, from * size, (from + 1) * size);
        } else end.given(values, ghost * size, this.left[ghost] + this.widths[ghost] / 2, time);
      }
    }
  }

  /** From `before`, with its ghosts filled, to `after` and `fluxes`. */
  advance(time: number, dt: number): void {
    const { before, after, fluxes, edgeStates, site, count } = this;
    const { size } = this.equation;
    site.t = time;
    for (let k = GHOSTS - 1; k <= GHOSTS + count; k++) this.evolveEdges(k, dt);
    site.t = time + dt / 2;
    for (let k = GHOSTS; k <= GHOSTS + count; k++) {
      site.x = this.left[k];
      this.upwinding.flux(fluxes, k * size, edgeStates, (2 * k - 1) * size, 2 * k * size, site);
    }
    for (let k = GHOSTS; k < GHOSTS + count; k++) {
      const ratio = dt / this.widths[k];
      for (let at = k * size; at < (k + 1) * size; at++)
        after[at] = before[at] - ratio * (fluxes[at + size] - fluxes[at]);
    }
    this.fillGhosts(after, time + dt);
  }

  private evolveEdges(k: number, dt: number): void {
    const { equation, before, edgeStates, edgeFluxes, widths, site, admissibility } = this;
    const { size } = equation;
    const at = k * size;
    const left = 2 * at;
    const right = left + size;
    const backward = widths[k] / (widths[k] + widths[k - 1]);
    const forward = widths[k] / (widths[k] + widths[k + 1]);
    for (let c = 0; c < size; c++) {
      const value = before[at + c];
      const rise = minmod(backward * (value - before[at - size + c]), forward * (before[at + size + c] - value));
      edgeStates[left + c] = value - rise;
      edgeStates[right + c] = value + rise;
    }
    site.x = this.left[k];
    equation.flux(edgeFluxes, 0, edgeStates, left, 1, 0, site);
    site.x = this.left[k + 1];
    equation.flux(edgeFluxes, size, edgeStates, right, 1, 0, site);
    for (let c = 0; c < size; c++) {
      const change = ((edgeFluxes[c] - edgeFluxes[size + c]) * dt) / (2 * widths[k]);
      edgeStates[left + c] += change;
      edgeStates[right + c] += change;
    }
    if (admissibility.isAdmissible(edgeStates, left) && admissibility.isAdmissible(edgeStates, right)) return;
    for (let c = 0; c < size; c++) edgeStates[left + c] = edgeStates[right + c] = before[at + c];
  }
}
