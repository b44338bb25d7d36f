import type { Case } from '../case/check.js';
import { domainOf } from '../case/domain.js';
import { FROM_PATH, type Seed } from '../case/start-from.js';
import { describePlace } from '../case/states.js';
import { InputError } from '../errors.js';
import { fieldFunction } from '../expression/evaluate.js';
import { fluidTest } from '../mesh/buckets.js';
import { Admissibility } from '../numerics/limiting/admissibility.js';
import type { Piece } from '../solver/piece.js';
import type { InitialState, Problem } from '../solver/problem.js';
import { arrayFrom, type ArrayType } from '../solver/saved-arrays.js';
import { START, type SavedRecord } from '../solver/solver.js';
import { cellRule, cornersOf, forEachCell, placeOf } from './cells.js';
import { withPotential } from './potential.js';
import { Remap, type KnownCell } from './remap.js';
import { CellPotential } from './remap-potential.js';

/** Moves the state of a checkpoint to the mesh of a case that starts from it. */

/** A place within this share of the domain from its end is on it. */
const SEAM = 1e-11;

async function earlierPieces({ earlier, progress, records }: Seed): Promise<Piece[]> {
  const solver = await earlier.scheme.reference(await startingProblem(earlier), earlier.description.scheme);
  async function* saved(): AsyncIterable<SavedRecord> {
    for (const { label, data } of records)
      yield { name: label.name as string, values: arrayFrom(label.type as ArrayType, data) };
  }
  try {
    await solver.restore({ ...START, ...progress }, saved());
    const pieces: Piece[] = [];
    const { equation } = earlier.problem;
    for await (const piece of equation.divergence ? withPotential(() => solver.pieces(), equation) : solver.pieces())
      pieces.push(piece);
    return pieces;
  } finally {
    solver.dispose();
  }
}

/** The cells in the new problem's units and variables. After the state comes the first variable plus the bed. In MHD it
 * appends to `potentials`. */
function* knownCells(
  pieces: readonly Piece[],
  { earlier, fresh }: Seed,
  { equation, units }: Problem,
  potentials: CellPotential[],
): Iterable<KnownCell> {
  const old = earlier.problem;
  const stretch = old.units.length / units.length;
  const places = equation.primitives.map((name, k) => (fresh.includes(k) ? -1 : old.equation.primitives.indexOf(name)));
  const factors = places.map((place, k) => old.units.conserved[place] / units.conserved[k]);
  const convert = (states: Float64Array, index: number, bed: number): Float64Array => {
    const state = new Float64Array(equation.size + 1);
    places.forEach((place, k) => place >= 0 && (state[k] = states[index * old.equation.size + place] * factors[k]));
    state[equation.size] = state[0] + bed * factors[0];
    return state;
  };
  const bedAt = old.equation.bathymetry ? old.bedHeight : () => 0;
  for (const piece of pieces) {
    const rule = cellRule(piece, old.equation.bathymetry ? 3 : 1);
    const measures: [number, number, number, number][] = [];
    forEachCell(piece, (...own) => measures.push(own));
    for (const [cell, x, y, area] of measures) {
      let bed = 0;
      rule(cell, x, y, area, (atX, atY, weight) => (bed += weight * bedAt(atX, atY)));
      const corners = [...cornersOf(piece, cell)];
      const known = {
        outline: corners.flatMap((corner) => placeOf(piece, corner)).map((place) => place * stretch),
        average: convert(piece.averages, cell, bed),
        corners: corners.map((corner) => convert(piece.points, corner, bedAt(...placeOf(piece, corner)))),
      };
      if (equation.divergence) {
        const { component } = equation.divergence;
        const values = corners.map((corner) => piece.potential![corner] * factors[component] * stretch);
        potentials.push(new CellPotential(known, values, component));
      }
      yield known;
    }
  }
}

function seeded(pieces: readonly Piece[], seed: Seed, problem: Problem): Problem {
  const { equation, units, mesh } = problem;
  const { size } = equation;
  const admissibility = new Admissibility(equation);
  const firstTracer = equation.tracers?.first ?? size;
  const keepsFractions = (state: Float64Array, { average, corners }: KnownCell): boolean => {
    for (let k = firstTracer; k < size; k++) {
      const gaps = [average, ...corners].map((other) => state[k] / state[0] - other[k] / other[0]);
      if (Math.min(...gaps) > 1e-12 || Math.max(...gaps) < -1e-12) return false;
    }
    return true;
  };
  const potentials: CellPotential[] = [];
  const remap = new Remap(knownCells(pieces, seed, problem, potentials), size + 1, {
    isRing: !!problem.axisymmetric,
    accepts: (state, cell) => admissibility.isAdmissible(state, 0) && keepsFractions(state, cell),
  });
  const hasBed = [problem, seed.earlier.problem].some((each) => each.equation.bathymetry);
  const fractions = fieldFunction(seed.fresh.map((k) => problem.initialFormulas[k]));
  const [state, given, sample] = [size + 1, 1 + seed.fresh.length, seed.fresh.length].map(
    (length) => new Float64Array(length),
  );
  const refuse = (problem: string, x: number, y: number): never => {
    throw new InputError(`${problem} at ${describePlace(x, y, units)}.`, FROM_PATH);
  };

  /** Adds what this case gives, at a place, to `given`: the bed, then the fresh tracers. */
  const addGiven = (x: number, y: number, weight: number): void => {
    if (hasBed) given[0] += weight * problem.bedHeight(x, y);
    fractions(sample, 0, x, y, 0);
    sample.forEach((fraction, n) => (given[1 + n] += weight * fraction));
  };
  const complete = (out: Float64Array, at: number, x: number, y: number): void => {
    // Water keeps its surface and its discharge, so that a lake stays level over a bed that is resolved anew.
    const deepening = hasBed ? (state[size] - given[0]) / state[0] : 1;
    for (let k = 0; k < size; k++) out[at + k] = k === 1 || k === 2 ? state[k] : state[k] * deepening;
    seed.fresh.forEach((k, n) => (out[at + k] = out[at] * given[1 + n]));
    equation.repair?.(out, at);
    if (!admissibility.isAdmissible(out, at))
      refuse(hasBed ? 'its surface does not lie above the bed' : 'its state is not admissible', x, y);
  };

  const { ranges, isPeriodic } = domainOf(mesh, problem.boundaries);
  const wrap = (axis: number, place: number): number => {
    const [low, high] = ranges[axis];
    return isPeriodic[axis] && high - place < SEAM * (high - low) ? low : place;
  };
  // A grid keeps nodes inside its obstacles too, which no step reads.
  const isFluid = fluidTest(mesh);
  const atPlace = (out: Float64Array, at: number, x: number, y: number): void => {
    // Both ends of a periodic domain must get one state, or the flux of B through the edges there would change.
    const isNear = remap.at(state, wrap(0, x), wrap(1, y));
    if (!isNear && isFluid(x, y)) refuse('its domain has no fluid', x, y);
    if (!isNear) return problem.initial(out, at, x, y);
    given.fill(0);
    addGiven(x, y, 1);
    complete(out, at, x, y);
  };
  const averageOver: InitialState['averageOver'] = (out, at, outline, rule) => {
    given.fill(0);
    let [x, y] = [0, 0];
    rule((atX, atY, weight) => {
      [x, y] = [x + weight * atX, y + weight * atY];
      addGiven(atX, atY, weight);
    });
    if (remap.meanOver(state, outline)) complete(out, at, x, y);
    else atPlace(out, at, x, y);
  };
  const potentialAt = (x: number, y: number): number => potentials[remap.nearest(x, y)[0].cell].at(x, y);
  return {
    ...problem,
    initial: Object.assign(atPlace, { averageOver }),
    ...(equation.divergence && { fieldThrough: (x0, y0, x1, y1) => potentialAt(x1, y1) - potentialAt(x0, y0) }),
  };
}

/** The problem that a solver of a case is made for. */
export async function startingProblem({ problem, seed }: Case): Promise<Problem> {
  return seed ? seeded(await earlierPieces(seed), seed, problem) : problem;
}
