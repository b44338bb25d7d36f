import { NONE } from '../../../mesh/edges.js';
import { DRIVEN, WALL } from '../../../numerics/boundaries/kind.js';
import type { Flow } from '../flow.js';
import { Sector } from './sector.js';
import { leadingCorner, TOLERANCES, turn, type TriangleTables } from './tables.js';

/**
 * Evolves single points of a triangulation. Each method leaves the point's state after half the step, and then after
 * all of it, in `evolved`. The twins are in shaders/schemes/one-step/triangles/points.wgsl.ts.
 */
export class TrianglePoints {
  readonly evolved: Float64Array;
  private readonly size: number;
  private readonly sector: Sector;
  private readonly unknowns = new Uint32Array(7);
  private readonly data = new Float64Array(7);
  private readonly outer: Float64Array;
  private readonly isOpen = new Float64Array(2);
  private readonly incoming = new Float64Array(2);

  constructor(private readonly tables: TriangleTables) {
    this.size = tables.problem.equation.size;
    this.sector = new Sector(this.size);
    this.evolved = new Float64Array(2 * this.size);
    this.outer = new Float64Array(this.size);
  }

  /** The reconstruction of a slot's triangle, about the slot's point. Every call returns the same object. */
  fitSector(state: Float64Array, slot: number): Sector {
    const { sector, unknowns, data, size } = this;
    const { slotPoints } = this.tables.layout;
    const corner = this.placeSector(slot);
    for (let k = 0; k < 3; k++) {
      unknowns[k] = slotPoints[2 * turn(corner, k)];
      unknowns[3 + k] = slotPoints[2 * turn(corner, k + 1) + 1];
    }
    unknowns[6] = Math.floor(corner / 3);
    for (let variable = 0; variable < size; variable++) {
      for (let k = 0; k < 7; k++) data[k] = state[unknowns[k] * size + variable];
      sector.fit(variable, data);
    }
    return sector;
  }

  /** On a boundary, mirror images of the sectors fill the circle. */
  evolveSound(state: Float64Array, point: number, speed: number, time: number, dt: number): void {
    const { evolved } = this;
    const { sectors, sites } = this.tables;
    const isInner = sites[2 * point] === NONE;
    for (let k = 0; k < 6; k++) evolved[k] = 0;
    let covered = 0;
    for (let entry = sectors.starts[point]; entry < sectors.starts[point + 1]; entry++) {
      const sector = this.fitSector(state, sectors.items[entry]);
      sector.findMoments();
      sector.addSound(evolved, 0, 0.5 * speed * dt);
      sector.addSound(evolved, 3, speed * dt);
      covered += sector.angle;
    }
    const scale = isInner ? 1 : (2 * Math.PI) / covered;
    for (let k = 0; k < 6; k++) evolved[k] = state[3 * point + (k % 3)] + scale * evolved[k];
    if (isInner) return;
    this.applyBoundary(0, state, point, covered, time + dt / 2);
    this.applyBoundary(3, state, point, covered, time + dt);
  }

  evolveTransport(state: Float64Array, point: number, flow: Flow, time: number, dt: number): void {
    const { evolved, size, sector } = this;
    const { sectors, layout, boundary, normals } = this.tables;
    for (let o = 0, span = dt / 2; o < 2 * size; o += size, span *= 2) {
      const foot = flow.traceBack(layout.places[2 * point], layout.places[2 * point + 1], time, span);
      let [chosen, depth, s, t] = [0, -Infinity, 0, 0];
      for (let entry = sectors.starts[point]; entry < sectors.starts[point + 1]; entry++) {
        this.placeSector(sectors.items[entry]);
        const ownS = sector.gradients[0] * foot[0] + sector.gradients[1] * foot[1];
        const ownT = sector.gradients[2] * foot[0] + sector.gradients[3] * foot[1];
        if (sector.depth(ownS, ownT) <= depth) continue;
        chosen = sectors.items[entry];
        depth = sector.depth(ownS, ownT);
        s = ownS;
        t = ownT;
      }
      const site =
        depth < -TOLERANCES.grazing * (Math.abs(s) + Math.abs(t)) ? this.inflowSite(point, foot, time + span) : NONE;
      if (site !== NONE) {
        const edge = 2 * Math.floor(site / 3);
        for (let k = 0; k < size; k++) evolved[o + k] = state[point * size + k];
        if (boundary.role(site, time + span) === DRIVEN)
          boundary.outerState(evolved, o, site, time + span, normals[edge], normals[edge + 1]);
        continue;
      }
      // A foot that lies just beyond a curved wall moves onto it.
      this.fitSector(state, chosen);
      s = sector.isMidpoint ? s + 0.5 * Math.min(depth, 0) : Math.max(s, 0);
      t = sector.isMidpoint ? t + 0.5 * Math.min(depth, 0) : Math.max(t, 0);
      for (let k = 0; k < size; k++) evolved[o + k] = foot[2] * sector.sample(k, s, t);
    }
  }

  private placeSector(slot: number): number {
    const { sector, tables } = this;
    const corner = leadingCorner(slot);
    sector.isMidpoint = (slot & 1) === 1;
    sector.angle = tables.angles[slot];
    tables.edgesFrom(sector.edges, corner);
    sector.findGradients();
    return corner;
  }

  /** Of a point's two sites, the one through which the flow enters more steeply. */
  private inflowSite(point: number, foot: Float64Array, time: number): number {
    const { sites, normals, boundary } = this.tables;
    let [chosen, furthest] = [NONE, 0];
    for (let side = 0; side < 2 && sites[2 * point] !== NONE; side++) {
      const site = sites[2 * point + side];
      const edge = Math.floor(site / 3);
      const beyond = normals[2 * edge] * foot[0] + normals[2 * edge + 1] * foot[1];
      const slack = boundary.role(site, time) === WALL ? TOLERANCES.wallGrazing * Math.hypot(foot[0], foot[1]) : 0;
      if (beyond > Math.max(furthest, slack)) [chosen, furthest] = [site, beyond];
    }
    return chosen;
  }

  /**
   * The pressure change that mirror images give is really that of the outgoing wave, p + π/(2θ)·(v·n₁ + v·n₂), where θ
   * is the angle between the two sides. Each side adds v·n = 0 at a wall, or else gives the incoming wave p − v·n.
   */
  private applyBoundary(o: number, state: Float64Array, point: number, angle: number, time: number): void {
    const { evolved, outer, isOpen, incoming } = this;
    const { sites, normals, boundary } = this.tables;
    const share = Math.PI / (2 * angle);
    let outgoing = evolved[o];
    let admittance = 1;
    for (let side = 0; side < 2; side++) {
      const site = sites[2 * point + side];
      const edge = 2 * Math.floor(site / 3);
      for (let k = 0; k < 3; k++) outer[k] = state[3 * point + k];
      boundary.outerState(outer, 0, site, time, normals[edge], normals[edge + 1]);
      isOpen[side] = Number(boundary.role(site, time) !== WALL);
      incoming[side] = outer[0] - outer[1] * normals[edge] - outer[2] * normals[edge + 1];
      const outward = state[3 * point + 1] * normals[edge] + state[3 * point + 2] * normals[edge + 1];
      outgoing += share * (outward + isOpen[side] * incoming[side]);
      admittance += share * isOpen[side];
    }
    evolved[o] = outgoing / admittance;
    this.setNormalVelocities(o, point, isOpen[0] * (evolved[o] - incoming[0]), isOpen[1] * (evolved[o] - incoming[1]));
  }

  /** In a corner the two settle the velocity. Elsewhere their mean does, and the part along the boundary stays. */
  private setNormalVelocities(o: number, point: number, before: number, after: number): void {
    const { evolved } = this;
    const { sites, normals } = this.tables;
    const i = 2 * Math.floor(sites[2 * point] / 3);
    const j = 2 * Math.floor(sites[2 * point + 1] / 3);
    const sumX = normals[i] + normals[j];
    const sumY = normals[i + 1] + normals[j + 1];
    const sumSquared = Math.max(sumX * sumX + sumY * sumY, TOLERANCES.slit);
    const isCorner = sumSquared < 2 + 2 * TOLERANCES.cornerCosine;
    const sine = normals[i] * normals[j + 1] - normals[i + 1] * normals[j];
    const across = (before + after) / sumSquared;
    const along = isCorner
      ? (0.5 * (after - before) * sine) / Math.max(sine * sine, TOLERANCES.slit)
      : (evolved[o + 2] * sumX - evolved[o + 1] * sumY) / sumSquared;
    evolved[o + 1] = across * sumX - along * sumY;
    evolved[o + 2] = across * sumY + along * sumX;
  }
}
