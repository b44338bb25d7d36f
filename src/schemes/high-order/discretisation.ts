import type { Site } from '../../equations/equation.js';
import { gauss } from '../../math/quadrature.js';
import type { CartesianMesh } from '../../mesh/mesh.js';
import { INTEGRATORS, type ButcherTable, type Integrator } from '../../numerics/time/runge-kutta.js';
import type { GridPiece } from '../../solver/piece.js';
import type { Problem } from '../../solver/problem.js';
import { GridLayout } from '../../storage/grid/grid-layout.js';
import { averageOverCell } from '../../storage/grid/initial.js';
import { CENTRE, type Place } from '../../storage/grid/layout.js';
import type { GridScheme, StateSlot } from '../method-of-lines/grid-scheme.js';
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
  readonly layout: GridLayout;
  readonly basis: Element;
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
  private readonly sample: Float64Array;
  private readonly initialRule: readonly (Place & { weights: number[] })[];

  constructor(
    readonly problem: Problem<CartesianMesh>,
    readonly element: Element,
    settings: HighOrderSettings,
  ) {
    const places = [...element.moments.map(() => CENTRE), ...element.points];
    this.layout = new GridLayout(problem, { places, ghosts: 1 });
    this.basis = element;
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
    this.sample = new Float64Array(this.layout.size);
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

  initialCell(planes: readonly Float64Array[], at: number, i: number, j: number): void {
    const { layout, problem, sample } = this;
    const site = { x: 0, y: 0, t: 0 };
    for (const point of this.points) {
      if (i < layout.first(0, point) || j < layout.first(1, point)) continue;
      layout.locate(site, i, j, point);
      problem.initial(planes[point.slot], at, site.x, site.y);
      this.boundary.seal(planes[point.slot], at, i, j, point, 0);
    }
    if (i < 0 || j < 0) return;
    for (const node of this.initialRule) {
      layout.locate(site, i, j, node);
      problem.initial(sample, 0, site.x, site.y, true);
      for (let m = 0; m < node.weights.length; m++) {
        for (let c = 0; c < layout.size; c++) planes[m][at + c] += node.weights[m] * sample[c];
      }
    }
    if (problem.initial.averageOver)
      averageOverCell(problem, { grid: problem.mesh, first: [0, 0] }, planes[0], at, i, j);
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
}
