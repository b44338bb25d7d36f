import { SOUND, TRANSPORT } from '../../../equations/abilities.js';
import { constant, isConstant, type Formula } from '../../../expression/formula.js';
import { listByKey, NONE, type Lists } from '../../../mesh/edges.js';
import type { UnstructuredMesh } from '../../../mesh/mesh.js';
import { BoundaryTable } from '../../../numerics/boundaries/boundary-table.js';
import { FREE } from '../../../numerics/boundaries/kind.js';
import { BOUNDARY_KINDS, kindNamed } from '../../../numerics/boundaries/table.js';
import type { BoundaryRule, Problem } from '../../../solver/problem.js';
import { boundarySites, createLayout, type Layout } from '../../../storage/polygons/layout.js';
import { emitFlow, Flow, flowFormulas, peakSpeeds, type EmittedFlow } from '../flow.js';

/** A complete step of points and averages for one part of the physics. Linearised Euler takes both in turn. */
export type Phase =
  | { readonly speed: number; readonly flow?: undefined }
  | { readonly flow: readonly Formula[]; readonly emitted: EmittedFlow };

const carriedBy = (flow: readonly Formula[]): Phase => ({ flow, emitted: emitFlow(flow) });

/** WGSL has each as a constant: `cornerCosine` is `CORNER_COSINE`. */
export const TOLERANCES = {
  /** Walls that meet with normals further apart than this cosine form a corner. */
  cornerCosine: 0.8,
  /** Keeps the velocity finite at the tip of a slit, whose two sides have opposite normals. */
  slit: 0.01,
  /** A foot is beyond the boundary if it misses every sector by this share of its distance. */
  grazing: 1e-4,
  /** A flow that leaves a wall at an angle with this sine, or more, cannot be traced back: the point keeps its value. */
  wallGrazing: 0.3,
} as const;

/** The corner of the same triangle that lies so many places further anticlockwise. */
export const turn = (corner: number, by: number): number => corner - (corner % 3) + ((corner + by) % 3);

/** The corner at which `Sector` puts vertex 0 for a slot: its own for a vertex, the opposite one for a midpoint. */
export const leadingCorner = (slot: number): number => turn(slot >> 1, 2 * (slot & 1));

export function phasesOf({ equation }: Problem): Phase[] {
  const [sound, transport] = [SOUND.of(equation), TRANSPORT.of(equation)];
  if (!sound) return [carriedBy(flowFormulas(transport!))];
  const flow = [...sound.flow, 0].map(constant);
  return [{ speed: sound.speed }, ...(flow.every((part) => isConstant(part, 0)) ? [] : [carriedBy(flow)])];
}

/** Whatever enters through a free boundary is the initial state. Taking it from inside would be unstable. */
function withDataOnFreeSides(problem: Problem): Problem {
  const kind = BOUNDARY_KINDS.find((name) => kindNamed(name).replacesFree)!;
  const replace = (rule: BoundaryRule): BoundaryRule =>
    kindNamed(rule.kind).role === FREE ? { ...rule, kind, state: problem.initialFormulas } : rule;
  return {
    ...problem,
    boundaries: new Map([...problem.boundaries].map(([name, rules]) => [name, rules.map(replace)])),
  };
}

/** The least altitude of a triangle with these two sides. */
function leastAltitude(ax: number, ay: number, bx: number, by: number): number {
  const longest = Math.max(ax * ax + ay * ay, bx * bx + by * by, (bx - ax) ** 2 + (by - ay) ** 2);
  return (ax * by - ay * bx) / Math.sqrt(longest);
}

/** What both back ends know of the mesh. */
export class TriangleTables {
  readonly layout: Layout;
  readonly boundary: BoundaryTable;
  readonly phases: readonly Phase[];
  /** Per unknown, its slots. */
  readonly sectors: Lists;
  /** Per slot, the angle that its triangle covers at its point. */
  readonly angles: Float64Array;
  /** Per unknown, its sites on the boundary edges before and after it, or NONE. A site's edge is a third of it. */
  readonly sites: Uint32Array;
  /** Per boundary edge, the outward unit normal. */
  readonly normals: Float64Array;
  /** The largest speed over least altitude, at any place and time of the run. */
  readonly rate: number;

  constructor(readonly problem: Problem<UnstructuredMesh>) {
    const layout = (this.layout = createLayout(problem));
    const { slotPoints, unknowns, boundaryEdges, edgeCorners, arrivals } = layout;
    this.boundary = new BoundaryTable(withDataOnFreeSides(problem), boundarySites(layout));
    this.phases = phasesOf(problem);
    this.sectors = listByKey(slotPoints, unknowns);
    const edges = new Float64Array(4);
    this.angles = new Float64Array(slotPoints.length).map((_, slot) => {
      const [ax, ay, bx, by] = this.edgesFrom(edges, slot >> 1);
      return slot & 1 ? Math.PI : Math.atan2(ax * by - ay * bx, ax * bx + ay * by);
    });
    this.sites = new Uint32Array(2 * unknowns).fill(NONE);
    this.normals = new Float64Array(2 * boundaryEdges.length);
    boundaryEdges.forEach((edge, k) => {
      const corner = edgeCorners[edge];
      const [x, y] = this.edgesFrom(edges, corner);
      this.normals.set([y / Math.hypot(x, y), -x / Math.hypot(x, y)], 2 * k);
      this.sites.set([3 * arrivals[k] + 2, 3 * k], 2 * slotPoints[2 * corner]);
      this.sites.set([3 * k + 1, 3 * k + 1], 2 * slotPoints[2 * corner + 1]);
    });
    this.rate = Math.max(...this.phases.map((phase) => this.rateOf(phase)));
  }

  /** Writes the two edges that leave a corner, in anticlockwise order. */
  edgesFrom(out: Float64Array, corner: number): Float64Array {
    const { offsets } = this.layout;
    for (let k = 0; k < 4; k++)
      out[k] = offsets[2 * turn(corner, 1 + (k >> 1)) + (k & 1)] - offsets[2 * corner + (k & 1)];
    return out;
  }

  private rateOf(phase: Phase): number {
    const { cellCount, slotPoints, places } = this.layout;
    const flow = phase.flow && new Flow(phase.flow);
    const leastSpeed = phase.flow ? peakSpeeds(this.problem)[2] : phase.speed;
    const edges = new Float64Array(4);
    let rate = 0;
    for (let cell = 0; cell < cellCount; cell++) {
      let speed = leastSpeed;
      for (let slot = 6 * cell; flow && slot < 6 * cell + 6; slot++) {
        const velocity = flow.evaluate(places[2 * slotPoints[slot]], places[2 * slotPoints[slot] + 1], 0);
        speed = Math.max(speed, Math.sqrt(velocity[0] ** 2 + velocity[1] ** 2));
      }
      this.edgesFrom(edges, 3 * cell);
      rate = Math.max(rate, speed / leastAltitude(edges[0], edges[1], edges[2], edges[3]));
    }
    return rate;
  }
}
