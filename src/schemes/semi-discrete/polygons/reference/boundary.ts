import { FREE, WALL } from '../../../../numerics/boundaries/kind.js';
import { followsSlidingShocks, SETTINGS } from '../settings.js';
import { stepRate, type Context, type StageData } from './context.js';
import { Ghost } from './ghost.js';
import type { OpenBoundary } from './open-boundary.js';
import type { Points } from './points.js';
import { SlidingShocks } from './sliding-shocks.js';

/** One of the two boundary edges at a point, with its unit normal. At a midpoint both are the same. */
export interface Side {
  readonly site: number;
  /** The points at its start, its middle and its end. */
  readonly start: number;
  readonly middle: number;
  readonly end: number;
  readonly x: number;
  readonly y: number;
  readonly length: number;
  readonly inradius: number;
}

export interface BoundaryPoint {
  readonly point: number;
  readonly before: Side;
  readonly after: Side;
}

/** The boundary conditions of the point values. WGSL: shaders/schemes/semi-discrete/polygons/boundary.wgsl.ts. */
export class Boundary {
  readonly points: readonly BoundaryPoint[];
  private readonly sliding?: SlidingShocks;
  private readonly ghost: Ghost;
  private readonly term: Float64Array;

  constructor(
    private readonly context: Context,
    private readonly open: OpenBoundary,
  ) {
    const { layout, slots, problem, options } = context.tables;
    if (followsSlidingShocks(problem.equation, options.limiter))
      this.sliding = new SlidingShocks(context.pointwise, problem.axisymmetric ? layout.places : undefined);
    this.ghost = new Ghost(context, open);
    this.term = new Float64Array(problem.equation.size);
    const side = (index: number, along: number): Side => {
      const corner = layout.edgeCorners[layout.boundaryEdges[index]];
      const slot = 2 * corner + 1;
      const [start, middle, end] = [slot - 1, slot, 2 * layout.next[corner]].map((at) => layout.slotPoints[at]);
      const length = Math.hypot(slots.nx[slot], slots.ny[slot]);
      const inradius = layout.inradii[layout.cells[corner]];
      return {
        start,
        middle,
        end,
        inradius,
        site: 3 * index + along,
        x: slots.nx[slot] / length,
        y: slots.ny[slot] / length,
        length,
      };
    };
    this.points = [...layout.boundaryEdges.keys()].flatMap((index) => {
      const own = side(index, 1);
      return [
        { point: own.start, before: side(layout.arrivals[index], 2), after: side(index, 0) },
        { point: own.middle, before: own, after: own },
      ];
    });
  }

  /** Writes the change of a point, with a ghost cell and with the walls that it lies on. */
  change(data: StageData, points: Points, { point, before, after }: BoundaryPoint): void {
    const { tables, pointwise } = this.context;
    const { site } = pointwise;
    const roleBefore = tables.boundary.role(before.site, site.t);
    const roleAfter = tables.boundary.role(after.site, site.t);
    const isSharp = before.x * after.x + before.y * after.y < SETTINGS.cornerCosine;
    pointwise.moveTo(point);
    if (roleBefore === FREE && roleAfter === FREE && !isSharp) {
      const residual = this.sliding?.slidingResidual(data.input, point, before, after);
      if (residual) return points.changeBy(data, point, residual);
    }
    const wallBefore = roleBefore === WALL;
    const wallAfter = roleAfter === WALL;
    // Flow round a re-entrant corner has no direction to keep.
    const isTip = wallBefore && wallAfter && isSharp && before.x * after.y - before.y * after.x <= SETTINGS.tipSine;
    // Nor may the corner of a wall that holds the gas keep its gradients: noise would grow there.
    const isHeldCorner =
      wallBefore &&
      wallAfter &&
      isSharp &&
      [before, after].some(({ site: at, x, y }) => this.context.walls.keepsNormalField(at, x, y));
    const isEnclosed = wallBefore && wallAfter && !isTip && !isHeldCorner && pointwise.equation.size > 1;
    const nx = before.x * before.length + (before === after ? 0 : after.x * after.length);
    const ny = before.y * before.length + (before === after ? 0 : after.y * after.length);
    const length = Math.max(Math.hypot(nx, ny), 1e-30);
    this.ghost.addGhost(
      data.input,
      points,
      point,
      nx / length,
      ny / length,
      length,
      isEnclosed ? after.inradius : 0,
      after.site,
    );
    points.change(data, point, length);
    if (wallBefore && wallAfter && !isSharp) {
      // This mean is the normal of the circle through the three vertices.
      const x = before.x * after.length + after.x * before.length;
      const y = before.y * after.length + after.y * before.length;
      this.reflectAtWall(data, point, before.site, x / Math.hypot(x, y), y / Math.hypot(x, y));
    } else if (!isTip) {
      if (wallBefore) this.reflectAtWall(data, point, before.site, before.x, before.y);
      if (wallAfter) this.reflectAtWall(data, point, after.site, after.x, after.y);
    }
  }

  /** Gives the points of a stage's output the incoming waves of the time at which it ends. */
  impose({ output, stage, time, dt }: StageData): void {
    const { tables, pointwise } = this.context;
    const { size } = pointwise.equation;
    pointwise.site.t = time + stage.end * dt;
    for (const { point, before, after } of this.points) {
      pointwise.moveTo(point);
      const ratio = tables.stepOf(point, dt) / after.inradius;
      this.open.impose(output, point * size, before.site, before.x, before.y, ratio);
      if (after !== before) this.open.impose(output, point * size, after.site, after.x, after.y, ratio);
    }
    pointwise.site.t = time + stage.start * dt;
  }

  /** The largest wave speed of the boundary data over the inradius, which the points may not have taken on yet. */
  measure(): number {
    const { tables, pointwise } = this.context;
    let rate = 0;
    for (const { point, before, after } of this.points) {
      if (before !== after || !tables.boundary.hasGivenState(after.site, pointwise.site.t)) continue;
      tables.boundary.givenState(this.term, 0, after.site, pointwise.site.t);
      pointwise.moveTo(point);
      rate = Math.max(rate, stepRate(this.context, this.term, 0, point));
    }
    return rate;
  }

  /** Brings a point to the state that its wall asks for, by a reflected wave. */
  private reflectAtWall({ input, changes }: StageData, point: number, site: number, nx: number, ny: number): void {
    const { tables, pointwise } = this.context;
    const { term: blocked } = this;
    const i = point * blocked.length;
    for (let k = 0; k < blocked.length; k++) blocked[k] = input[i + k] + changes[i + k];
    tables.boundary.wallState(blocked, 0, site, pointwise.site.t, nx, ny);
    for (let k = 0; k < blocked.length; k++) blocked[k] = input[i + k] + changes[i + k] - blocked[k];
    // Constrained transport sets the normal field of a midpoint.
    const field = pointwise.equation.divergence?.component ?? 0;
    if (tables.edgeFields && point >= tables.layout.firstMiddle) blocked.fill(0, field, field + 2);
    pointwise.wall.reflectBlocked(changes, input, i, blocked, nx, ny, pointwise.site);
  }
}
