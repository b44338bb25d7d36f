import type { Case } from '../case/check.js';
import { NETWORK } from '../equations/abilities.js';
import { InputError } from '../errors.js';
import { constant } from '../expression/formula.js';
import type { Complex } from '../math/complex.js';
import { eigenvalues } from '../math/eigenvalues.js';
import { tabulate } from '../math/matrix.js';
import { forEachCentre } from '../mesh/geometry.js';
import type { LineMesh } from '../mesh/mesh.js';
import { PERIODIC } from '../numerics/boundaries/kind.js';
import { kindsWithRole } from '../numerics/boundaries/table.js';
import { hasVaryingFlux } from '../schemes/checks/line.js';
import { constantWaves } from '../schemes/checks/linear.js';
import type { Problem } from '../solver/problem.js';
import { LineSolver } from '../storage/line/line-solver.js';

/** The cells of the ring that is probed. It carries the wavenumbers θ = 2πk/RING exactly, whatever a scheme's reach. */
export const RING = 128;

/** The relative size of the disturbances by which a nonlinear equation is linearised. */
const DISTURBANCE = 1e-6;

/** The constant state with the fastest waves among those that a problem starts with. */
function fastestState({ equation, mesh, initial }: Problem<LineMesh>): {
  state: Float64Array;
  speed: number;
  x: number;
} {
  let fastest = { state: new Float64Array(equation.size), speed: 0, x: 0 };
  forEachCentre(mesh, (x) => {
    const state = new Float64Array(equation.size);
    initial(state, 0, x, 0);
    const speed = equation.speed(state, 0, 1, 0, { x, y: 0, t: 0 });
    if (speed > fastest.speed) fastest = { state, speed, x };
  });
  return fastest;
}

function requireLinearLine({ problem, scheme, description }: Case): Problem<LineMesh> {
  if (problem.mesh.kind !== 'line')
    throw new InputError('spectrum studies schemes on a line. Set it to line.', ['mesh', 'type']);
  if (!scheme.limiters.includes('none')) {
    throw new InputError(`${description.scheme.type} is always limited, so it is not linear and has no spectrum.`, [
      'scheme',
    ]);
  }
  const line = problem as Problem<LineMesh>;
  if (NETWORK.of(problem.equation) || hasVaryingFlux(line)) {
    const fault = 'Fourier modes need a flux that is the same at all x and t';
    throw new InputError(`${fault}. Make the speeds, or a vessel's wall, constant.`, ['equation']);
  }
  return line;
}

/**
 * The matrix by which one step of a case's own solver, unlimited and on a uniform ring of cells, multiplies a Fourier mode.
 * It is measured from the solver's response to each unknown of one cell, so no scheme is written down a second time.
 */
export class UpdateSymbol {
  private constructor(
    private readonly solver: LineSolver,
    private readonly background: Float64Array,
    /** By unknown of a cell. */
    private readonly disturbances: readonly number[],
    private readonly crossingTime: number,
    /** For a nonlinear equation, the place of the initial state about which it is linearised, in the case's units. */
    readonly linearisedAt: number | undefined,
  ) {}

  static async of(checked: Case): Promise<UpdateSymbol> {
    const line = requireLinearLine(checked);
    const { equation } = line;
    const { state, speed, x } = fastestState(line);
    if (speed === 0) throw new InputError('no wave moves at the start, so there is no CFL number.', ['initial']);
    const isLinear = equation.positiveCount === 0 && constantWaves(line) !== undefined;
    if (isLinear) state.fill(0);
    const primitive = new Float64Array(equation.size);
    equation.toPrimitive(primitive, 0, state, 0);
    const width = (line.mesh.edges.at(-1)! - line.mesh.edges[0]) / RING;
    const ring: Problem<LineMesh> = {
      ...line,
      source: undefined,
      mesh: { kind: 'line', edges: Float64Array.from({ length: RING + 1 }, (_, k) => line.mesh.edges[0] + k * width) },
      boundaries: new Map(['left', 'right'].map((side) => [side, [{ kind: kindsWithRole(PERIODIC)[0] }]])),
      initial: (out, at) => out.set(state, at),
      initialFormulas: [...primitive].map(constant),
    };
    const linearOptions = { ...checked.description.scheme, limiter: 'none', relaxation: false };
    const solver = checked.scheme.reference(ring, linearOptions);
    if (!(solver instanceof LineSolver)) throw new InputError('this scheme does not show its step.', ['scheme']);
    const unknowns: number[] = [];
    for await (const { values } of solver.save()) unknowns.push(...values);
    const block = unknowns.slice(0, solver.stride);
    const background = Float64Array.from({ length: RING * block.length }, (_, k) => block[k % block.length]);
    const disturbances = isLinear ? block.map(() => 1) : disturbancesFor(block);
    return new UpdateSymbol(
      solver,
      background,
      disturbances,
      width / speed,
      isLinear ? undefined : x * line.units.length,
    );
  }

  /** The eigenvalues at a CFL number for θ = 2πk/RING, by k. There are none if the step is singular or overflows. */
  at(cfl: number): ((k: number) => Complex[]) | undefined {
    const { stride } = this.solver;
    const responses = this.disturbances.map((_, unknown) => this.respond(unknown, cfl));
    if (!responses.every((response) => response.every((value) => Math.abs(value) < 1e100))) return undefined;
    const reached = Array.from({ length: RING }, (_, cell) => cell).filter((cell) =>
      responses.some((response) => response.subarray(cell * stride, (cell + 1) * stride).some((value) => value !== 0)),
    );
    return (k) => {
      const part = (wave: (angle: number) => number): number[][] => {
        const phases = reached.map((cell) => wave((-2 * Math.PI * ((k * cell) % RING)) / RING));
        return tabulate(stride, stride, (row, column) =>
          reached.reduce((sum, cell, j) => sum + phases[j] * responses[column][cell * stride + row], 0),
        );
      };
      return eigenvalues(part(Math.cos), part(Math.sin));
    };
  }

  /** The derivative of a step with respect to one unknown of the first cell, each unknown in units of its disturbance. */
  private respond(unknown: number, cfl: number): Float64Array {
    const { solver, background, disturbances } = this;
    const stepped = (sign: number): Float64Array => {
      const input = background.slice();
      const out = new Float64Array(input.length);
      input[unknown] += sign * disturbances[unknown];
      solver.amplify(out, input, cfl * this.crossingTime);
      return out;
    };
    const raised = stepped(1);
    if (this.linearisedAt === undefined) return raised;
    const lowered = stepped(-1);
    return raised.map((value, k) => (value - lowered[k]) / (2 * disturbances[k % solver.stride]));
  }
}

/** An unknown that is zero borrows the size of the smallest that is not. */
function disturbancesFor(block: readonly number[]): number[] {
  const largest = Math.max(...block.map(Math.abs));
  const sizes = block.map((value) => (Math.abs(value) > 1e-12 * largest ? Math.abs(value) : Infinity));
  const smallest = Math.min(...sizes, largest || 1);
  return sizes.map((size) => DISTURBANCE * (size < Infinity ? size : smallest));
}
