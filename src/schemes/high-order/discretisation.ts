import type { Site } from '../../equations/equation.js';
import { gauss } from '../../math/quadrature.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { INTEGRATORS, type ButcherTable, type Integrator } from '../../numerics/time/runge-kutta.js';
import type { GridPiece } from '../../solver/piece.js';
import type { Problem } from '../../solver/problem.js';
import type { GridScheme, StateSlot } from '../../storage/grid/uniform/grid-scheme.js';
import { CENTRE, Layout, type Place } from '../../storage/grid/uniform/layout.js';
import { BoundaryPoints } from './boundary-points.js';
import { momentFactor, monomial, type Element } from './element.js';
import { findShock } from './shock-watch.js';
import { stageSampling, type StageSampling } from './stage-sampling.js';
import { edgeSamples, innerSamples, pointRules, type InnerSample, type PointRule, type Sample } from './stencils.js';

export const SPLITTINGS = ['jacobian', 'llf'] as const;
export type Splitting = (typeof SPLITTINGS)[number];

export interface HighOrderSettings {
  readonly splitting: Splitting;
  readonly integrator: Integrator;
  readonly cfl: number;
}

/** Active Flux of any order on one problem: all that the two back ends share. */
export class HighOrder implements GridScheme {
  readonly layout: Layout;
  readonly integrator: ButcherTable;
  readonly cfl: number;
  readonly splitting: Splitting;
  readonly stateSlots: readonly StateSlot[];
  readonly boundary: BoundaryPoints;
  readonly sampling: StageSampling;
  readonly points: readonly PointRule[];
  readonly edges: readonly [readonly Sample[], readonly Sample[]];
  /** Empty where no volume integral is needed. */
  readonly inner: readonly InnerSample[];
  private readonly initialRule: readonly (Place & { weights: number[] })[];

  constructor(
    readonly problem: Problem<CartesianMesh>,
    readonly element: Element,
    settings: HighOrderSettings,
  ) {
    this.layout = new Layout(problem, element.slots, 1);
    this.integrator = INTEGRATORS[settings.integrator];
    this.cfl = settings.cfl;
    this.splitting = settings.splitting;
    this.boundary = new BoundaryPoints(problem, this.layout, element);
    this.sampling = stageSampling(this.integrator, element.degree + 1);
    this.points = pointRules(element);
    this.stateSlots = [{ ...CENTRE, slot: 0 }, ...this.points];
    this.edges = [edgeSamples(element, 0), edgeSamples(element, 1)];
    const hasVolumeTerms = element.moments.length > 1 || problem.source || problem.equation.divergence;
    this.inner = hasVolumeTerms ? innerSamples(element) : [];
    const { nodes, weights } = gauss(element.degree + 1);
    this.initialRule = nodes.flatMap((y, b) =>
      nodes.map((x, a) => ({
        x,
        y,
        weights: element.moments.map(
          (moment) => weights[a] * weights[b] * momentFactor(moment) * monomial(moment, { x, y }),
        ),
      })),
    );
  }

  initialRow(rows: Float64Array, firstRow: number, j: number): void {
    const { layout, problem } = this;
    const site = { x: 0, y: 0, t: 0 };
    for (const point of this.points) {
      if (j < layout.first(1, point)) continue;
      for (let i = layout.first(0, point); i < layout.nx; i++) {
        const at = layout.at(i, j, point.slot, firstRow);
        layout.locate(site, i, j, point);
        problem.initial(rows, at, site.x, site.y);
        this.boundary.seal(rows, at, i, j, point, 0);
      }
    }
    if (j < 0) return;
    const state = new Float64Array(layout.size);
    for (const sample of this.initialRule) {
      for (let i = 0; i < layout.nx; i++) {
        layout.locate(site, i, j, sample);
        problem.initial(state, 0, site.x, site.y, true);
        for (let m = 0; m < sample.weights.length; m++) {
          const at = layout.at(i, j, m, firstRow);
          for (let c = 0; c < layout.size; c++) rows[at + c] += sample.weights[m] * state[c];
        }
      }
    }
  }

  rate(state: Float64Array, at: number, site: Site): number {
    const { equation } = this.problem;
    const { spacing } = this.layout;
    return Math.max(
      equation.speed(state, at, 1, 0, site) / spacing[0],
      equation.speed(state, at, 0, 1, site) / spacing[1],
    );
  }

  warningFor(piece: GridPiece, time: number): string | undefined {
    const shock = findShock(piece, this.problem, time);
    if (!shock) return undefined;
    const [x, y] = [shock.x, shock.y].map((place) => Number((place * this.problem.units.length).toPrecision(3)));
    return (
      `The flow has a shock, or is too steep for this mesh, at x = ${x}, y = ${y}. ` +
      'This scheme has no limiter and will oscillate there: for shocks use the default scheme, of order 3 with limiter mood.'
    );
  }

  corner(out: Float64Array, o: number, rows: Float64Array, firstRow: number, i: number, j: number): void {
    const at = this.layout.at(i, j, this.points[0].slot, firstRow);
    for (let c = 0; c < this.layout.size; c++) out[o + c] = rows[at + c];
  }
}
