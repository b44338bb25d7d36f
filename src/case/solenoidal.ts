import { fluxOfField, type FluxThrough } from '../expression/line-integral.js';
import { boundingBox, cellCount, forEachCentre } from '../mesh/geometry.js';
import { gridLine } from '../mesh/mesh.js';
import type { Problem } from '../solver/problem.js';
import { domainOf } from './domain.js';
import { describePlace } from './states.js';

const [FEWEST_BOXES, MOST_BOXES] = [2, 32];
const MOST_CENTRES = 2 ** 14;
/** A flux counts above this share of the largest through the side of a box. */
const NEGLIGIBLE = 1e-4;

/** Boxes over the mesh, with the flux of a field through their sides. */
class Boxes {
  readonly count: number;
  /** Those that hold a part of the mesh, by column and row. */
  readonly used: [number, number][];
  private readonly box: ReturnType<typeof boundingBox>;

  constructor({ mesh }: Problem) {
    const { x, y } = (this.box = boundingBox(mesh));
    const count = Math.min(Math.max(Math.floor(Math.sqrt(cellCount(mesh)) / 2), FEWEST_BOXES), MOST_BOXES);
    const indexIn = ([low, high]: readonly number[], at: number): number =>
      Math.floor((count * (at - low)) / (high - low));
    const found = new Set<number>();
    forEachCentre(mesh, (a, b) => found.add(indexIn(x, a) + count * indexIn(y, b)), MOST_CENTRES);
    this.count = count;
    this.used = [...found].map((index) => [index % count, Math.floor(index / count)]);
  }

  placeOf(i: number, j: number): [number, number] {
    return [gridLine(this.box.x, this.count, i), gridLine(this.box.y, this.count, j)];
  }

  /** Along x through the west side of a box, or along y through its south side. */
  side(through: FluxThrough, axis: number, i: number, j: number): number {
    return through(...this.placeOf(i + axis, j), ...this.placeOf(i, j + 1 - axis));
  }
}

/** Warns, with the place, if the initial magnetic field has sources. */
export function checkSolenoidal(problem: Problem, warn: (message: string) => void): void {
  const { equation, mesh, initialFormulas, fieldThrough, units } = problem;
  if (!equation.divergence || mesh.kind === 'line') return;
  const { component } = equation.divergence;
  // A potential that jumps hides a field in the jump, which its derivatives lack.
  const ofFormulas = fluxOfField(initialFormulas.slice(component, component + 2));
  const { isPeriodic } = domainOf(mesh, problem.boundaries);
  const boxes = new Boxes(problem);
  let largest = 0;
  let worst = { flux: 0, place: [0, 0], isAtSeam: false };
  const note = (flux: number, i: number, j: number, isAtSeam = false): void => {
    if (Math.abs(flux) > worst.flux) worst = { flux: Math.abs(flux), place: boxes.placeOf(i, j), isAtSeam };
  };
  for (const [i, j] of boxes.used) {
    const [west, south] = [0, 1].map((axis) => boxes.side(ofFormulas, axis, i, j));
    note(boxes.side(ofFormulas, 0, i + 1, j) - west + boxes.side(ofFormulas, 1, i, j + 1) - south, i + 0.5, j + 0.5);
    if (i === 0 && isPeriodic[0]) note(boxes.side(fieldThrough, 0, boxes.count, j) - west, 0, j + 0.5, true);
    if (j === 0 && isPeriodic[1]) note(boxes.side(fieldThrough, 1, i, boxes.count) - south, i + 0.5, 0, true);
    largest = Math.max(largest, Math.abs(west) || 0, Math.abs(south) || 0);
  }
  if (worst.flux <= NEGLIGIBLE * largest) return;
  const place = describePlace(worst.place[0], worst.place[1], units);
  const remedy = worst.isAtSeam
    ? 'Its normal component must be the same on opposite periodic sides.'
    : 'Give it by a continuous potential, as initial.Az, with Bx = ∂Az/∂y and By = −∂Az/∂x.';
  warn(`The initial field is not divergence-free near ${place}, which no scheme can mend. ${remedy}`);
}
