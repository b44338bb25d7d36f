import type { FreeStream } from '../../case/free-stream.js';
import { energyIndex, shapeOf } from '../../numerics/gauges/faces.js';
import { LOAD_NUMBERS, type Face } from '../../solver/gauges.js';
import { volumeUnit, type Problem } from '../../solver/problem.js';
import { Table } from './table.js';

/** What the fluid does to a boundary, per unit of depth or all about the axis. Flows count out of the fluid, and moments anticlockwise. */
export interface Force {
  readonly fx: number;
  readonly fy: number;
  readonly moment: number;
  readonly massFlow: number;
  /** For an equation with an energy. At a wall at rest it is the flow of heat. */
  readonly energyFlow?: number;
  /** With a free stream, from the pressure above its own. */
  readonly cl?: number;
  readonly cd?: number;
  readonly cm?: number;
}

/** The numbers of some faces in their order along the boundary, from where each part of it starts. */
function alongBoundary(faces: readonly Face[], numbers: readonly number[]): number[] {
  const byStart = new Map(numbers.map((face) => [faces[face].from.join(), face]));
  const ends = new Set(numbers.map((face) => faces[face].to.join()));
  const openings = numbers.filter((face) => !ends.has(faces[face].from.join()));
  const fromTheRight = numbers.toSorted(
    (a, b) => faces[b].from[0] - faces[a].from[0] || faces[a].to[1] - faces[b].to[1],
  );
  const ordered = new Set<number>();
  for (const first of [...openings, ...fromTheRight]) {
    for (let face = first; !ordered.has(face); face = byStart.get(faces[face].to.join()) ?? face) ordered.add(face);
  }
  return [...ordered];
}

/** Turns a solver's loads into forces and surface tables, in the case's units. */
export class Forces {
  /** Of the loads, per unit of a face. */
  private readonly units: readonly number[];
  /** Of the area of a face. */
  private readonly areaUnit: number;
  private readonly hasEnergy: boolean;
  /** By boundary: the force in x and y and the moment that a unit of pressure exerts. */
  private readonly ofPressure: number[][];

  constructor(
    private readonly problem: Problem,
    private readonly freeStream: FreeStream | undefined,
    faces: readonly Face[],
  ) {
    const { equation, units, gauges } = problem;
    const energy = energyIndex(equation);
    this.areaUnit = volumeUnit(problem) / units.length;
    this.hasEnergy = energy >= 0;
    this.units = [0, 1, 2, energy].map((k) => (units.conserved[k] * units.length) / units.time);
    this.ofPressure = gauges!.boundaries.map(() => [0, 0, 0]);
    for (const face of faces) {
      const { nx, ny, area, arm } = shapeOf(face, gauges!);
      [nx, ny, (arm[0] * ny - arm[1] * nx) * units.length].forEach(
        (part, k) => (this.ofPressure[face.boundary][k] += part * area * this.areaUnit),
      );
    }
  }

  /** From the totals of a boundary in a row of the gauges. */
  force(boundary: number, totals: ArrayLike<number>): Force {
    const { freeStream, units, areaUnit, problem } = this;
    const [massFlow, alongX, alongY, energyFlow] = units.map((unit, k) => totals[k] * unit * areaUnit);
    // About an axis, all but the push along it cancels.
    const net = (parts: readonly number[]): readonly number[] => (problem.axisymmetric ? [parts[0], 0, 0] : parts);
    const [fx, fy, moment] = net([alongX, alongY, totals[LOAD_NUMBERS] * units[1] * areaUnit * problem.units.length]);
    const force = { fx, fy, moment, massFlow, ...(this.hasEnergy && { energyFlow }) };
    if (!freeStream) return force;
    const { pressure, dynamicPressure, direction, length, area } = freeStream;
    const [cx, cy, turn] = [fx, fy, moment].map(
      (part, k) => (part - pressure * net(this.ofPressure[boundary])[k]) / (dynamicPressure * area),
    );
    return {
      ...force,
      cl: cy * direction[0] - cx * direction[1],
      cd: cx * direction[0] + cy * direction[1],
      cm: turn / length,
    };
  }

  /** A row for each face of a boundary. The shear counts along the free stream, or else along x. */
  surface(boundary: number, faces: readonly Face[], loads: Float64Array): Table {
    const { freeStream, problem } = this;
    const [streamX, streamY] = freeStream?.direction ?? [1, 0];
    const own = [...faces.keys()].filter((face) => faces[face].boundary === boundary);
    const rows = alongBoundary(faces, own).map((face) => {
      const shape = shapeOf(faces[face], problem.gauges!);
      const { nx, ny } = shape;
      const [x, y, length] = [shape.x, shape.y, shape.length].map((value) => value * problem.units.length);
      const [massFlux, tx, ty, energyFlux] = this.units.map((unit, k) => loads[LOAD_NUMBERS * face + k] * unit);
      const forward = Math.sign(nx * streamY - ny * streamX || nx || -ny);
      const [p, shear] = [tx * nx + ty * ny, forward * (ty * nx - tx * ny)];
      const coefficients = freeStream && {
        Cp: (p - freeStream.pressure) / freeStream.dynamicPressure,
        Cf: shear / freeStream.dynamicPressure,
      };
      return { x, y, nx, ny, length, p, shear, massFlux, ...(this.hasEnergy && { energyFlux }), ...coefficients };
    });
    const table = new Table(Object.keys(rows[0] ?? { x: 0, y: 0 }));
    for (const row of rows) table.add(Object.values(row));
    return table;
  }
}
