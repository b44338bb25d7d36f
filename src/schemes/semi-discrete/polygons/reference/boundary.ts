import { surfaceTilt } from '../../../../equations/water.js';
import { DRIVEN, FREE, WALL } from '../../../../numerics/boundaries/kind.js';
import { followsSlidingShocks, SETTINGS } from '../settings.js';
import { ramp, vectors, type Context, type StageData } from './context.js';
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
  private readonly data: Float64Array;
  private readonly flows = vectors(2, 4);
  private readonly gap: Float64Array;
  private readonly incoming: Float64Array;
  private readonly steady: Float64Array;
  private readonly term: Float64Array;

  constructor(private readonly context: Context) {
    const { layout, slots, problem, options } = context.tables;
    if (followsSlidingShocks(problem.equation, options.limiter)) this.sliding = new SlidingShocks(context.pointwise);
    [this.data, this.gap, this.incoming, this.steady, this.term] = vectors(5, problem.equation.size);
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
      const residual = this.sliding?.residual(data.input, point, before, after);
      if (residual) return points.changeBy(data, point, residual);
    }
    const wallBefore = roleBefore === WALL;
    const wallAfter = roleAfter === WALL;
    // Flow round a re-entrant corner has no direction to keep.
    const isTip = wallBefore && wallAfter && isSharp && before.x * after.y - before.y * after.x <= 0;
    const isEnclosed = wallBefore && wallAfter && !isTip && pointwise.equation.size > 1;
    const nx = before.x * before.length + (before === after ? 0 : after.x * after.length);
    const ny = before.y * before.length + (before === after ? 0 : after.y * after.length);
    const length = Math.max(Math.hypot(nx, ny), 1e-30);
    this.addGhost(data.input, points, point, nx / length, ny / length, length, isEnclosed ? after.inradius : 0);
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

  /** Gives a state the incoming waves of a site's outer state, if it is driven. `ratio` is the step over the inradius. */
  impose(state: Float64Array, i: number, site: number, nx: number, ny: number, ratio = Infinity): void {
    const { tables, pointwise } = this.context;
    const { data, gap, incoming, term } = this;
    if (tables.boundary.role(site, pointwise.site.t) !== DRIVEN) return;
    for (let k = 0; k < data.length; k++) data[k] = state[i + k];
    tables.boundary.outerState(data, 0, site, pointwise.site.t, nx, ny);
    if (pointwise.supersonicSign(data, 0, nx, ny) < 0) return state.set(data, i);
    // The waves are those of the mean state, since the two may be far apart.
    for (let k = 0; k < data.length; k++) {
      gap[k] = state[i + k] - data[k];
      state[i + k] = data[k] + 0.5 * gap[k];
    }
    if (!pointwise.admissibility.isAdmissible(state, i)) state.set(data, i);
    const { waves } = pointwise.equation;
    incoming.set(gap);
    for (let round = 0; round < (waves ? 1 : SETTINGS.sievePower); round++) {
      pointwise.outgoing(term, state, i, incoming, nx, ny, SETTINGS.standingSpeed);
      for (let k = 0; k < data.length; k++) incoming[k] -= term[k];
    }
    const share = waves
      ? 1
      : Math.min(SETTINGS.sieveRate * ratio * Math.max(pointwise.fastestSpeed(state, i), 1e-30), 1);
    for (let k = 0; k < data.length; k++) state[i + k] = data[k] + (gap[k] - share * incoming[k]);
    pointwise.admissibility.limitTowards(state, i, data, 0, SETTINGS.centreShare);
  }

  /** The largest wave speed of the boundary data over the inradius, which the points may not have taken on yet. */
  measure(): number {
    const { tables, pointwise } = this.context;
    let rate = 0;
    for (const { point, before, after } of this.points) {
      if (before !== after || !tables.boundary.hasGivenState(after.site, pointwise.site.t)) continue;
      tables.boundary.givenState(this.data, 0, after.site, pointwise.site.t);
      pointwise.moveTo(point);
      rate = Math.max(rate, pointwise.fastestSpeed(this.data, 0) * tables.stiffness(point));
    }
    return rate;
  }

  /**
   * The ghost keeps the normal derivative of the outgoing waves, and gives the others that of the steady flow.
   * Behind a wall, for which `wallReach` is an inradius and not zero, it keeps all that is resolved.
   */
  private addGhost(
    state: Float64Array,
    points: Points,
    point: number,
    nx: number,
    ny: number,
    length: number,
    wallReach: number,
  ): void {
    const { pointwise } = this.context;
    const { gap: inner, term: outer, incoming: excess, steady } = this;
    const i = point * inner.length;
    const weight = points.weights[point];
    for (let k = 0; k < inner.length; k++) inner[k] = (points.x[i + k] * nx + points.y[i + k] * ny) / weight;
    if (wallReach === 0) this.findRiverSlope(steady, state, points, point, nx, ny);
    else this.findHydrostaticSlope(steady, state, i, nx, ny);
    for (let k = 0; k < inner.length; k++) outer[k] = excess[k] = inner[k] - steady[k];
    if (wallReach === 0) pointwise.outgoing(outer, state, i, excess, nx, ny, SETTINGS.leavingSpeed);
    else {
      const damped = this.wallDamping(state, i, excess, wallReach);
      pointwise.wall.oddPart(outer, 0, outer, 0, nx, ny);
      for (let k = 0; k < inner.length; k++) outer[k] = excess[k] + damped * (outer[k] - excess[k]);
    }
    for (let k = 0; k < inner.length; k++) outer[k] += steady[k];
    for (let k = 0; k < inner.length; k++) {
      const shift = ((outer[k] - inner[k]) * length * weight) / (weight + length);
      points.x[i + k] += shift * nx;
      points.y[i + k] += shift * ny;
      points.jumps[i + k] -= length * outer[k];
    }
  }

  /** Writes the normal derivative that a river keeps through an open boundary. It is zero in any other flow. */
  private findRiverSlope(
    out: Float64Array,
    state: Float64Array,
    points: Points,
    point: number,
    nx: number,
    ny: number,
  ): void {
    const { tables, pointwise, layer } = this.context;
    const { source, equation } = tables.problem;
    if (!layer || !source) return void out.fill(0);
    const i = point * out.length;
    const [flow] = this.flows;
    source.evaluate(out, 0, state, i, pointwise.site);
    equation.senseFlow!(flow, state, i);
    const held = (out[1] * nx + out[2] * ny) / flow[3];
    const bedSlope = (points.bedSlopes[2 * point] * nx + points.bedSlopes[2 * point + 1] * ny) / points.weights[point];
    layer.fromBalanced(out.fill(0), 0, state, i, surfaceTilt(held, bedSlope) * bedSlope);
  }

  /** Writes the normal derivative whose pressure bears the sources at a wall. Sound has the speeds ±c there, so A⁻¹ = A/c². */
  private findHydrostaticSlope(out: Float64Array, state: Float64Array, i: number, nx: number, ny: number): void {
    const { tables, pointwise } = this.context;
    const { source, equation } = tables.problem;
    if (!source) return void out.fill(0);
    source.evaluate(this.data, 0, state, i, pointwise.site);
    pointwise.quasiLinearProduct(out, state, i, this.data, 0, nx, ny);
    const squared = Math.max(equation.speed(state, i, nx, ny, pointwise.site) ** 2, 1e-30);
    for (let k = 0; k < out.length; k++) out[k] /= squared;
  }

  /** Where a normal gradient is not resolved the ghost is a mirror image, lest the wall's points part from their cells. */
  private wallDamping(state: Float64Array, i: number, slope: Float64Array, reach: number): number {
    const { senseFlow } = this.context.pointwise.equation;
    const { data: moved, flows } = this;
    if (!senseFlow) return 0;
    for (let k = 0; k < moved.length; k++) moved[k] = state[i + k] + SETTINGS.probe * reach * slope[k];
    senseFlow(flows[0], state, i);
    senseFlow(flows[1], moved, 0);
    const slip = Math.sqrt(
      ((flows[1][1] - flows[0][1]) ** 2 + (flows[1][2] - flows[0][2]) ** 2) / (flows[0][3] + 1e-30),
    );
    const change = Math.max(slip, Math.abs(moved[0] / state[i] - 1));
    return ramp(change / SETTINGS.probe, SETTINGS.wallOnset, SETTINGS.wallFull);
  }

  /** Brings a point to the state that its wall asks for, by a reflected wave. */
  private reflectAtWall({ input, changes }: StageData, point: number, site: number, nx: number, ny: number): void {
    const { tables, pointwise } = this.context;
    const { gap: blocked } = this;
    const i = point * blocked.length;
    for (let k = 0; k < blocked.length; k++) blocked[k] = input[i + k] + changes[i + k];
    tables.boundary.wallState(blocked, 0, site, pointwise.site.t, nx, ny);
    for (let k = 0; k < blocked.length; k++) blocked[k] = input[i + k] + changes[i + k] - blocked[k];
    pointwise.wall.reflectBlocked(changes, input, i, blocked, nx, ny, pointwise.site);
  }
}
