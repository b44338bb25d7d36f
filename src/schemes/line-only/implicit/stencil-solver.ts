import type { LinearWave } from '../../../equations/linear-waves.js';
import { CyclicBand } from '../../../math/cyclic-band.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import { constantWaves, fastestSpeed } from '../../checks/linear.js';
import { applyStencil, mirror, type Stencil } from './stencil.js';

/** A step that is ready to be taken: A·u* = B·u with A factored. */
interface PreparedStep {
  readonly courant: number;
  readonly stencil: Stencil;
  readonly newLevel: CyclicBand;
}

/** Steps that differ by rounding alone share their factors. */
const COURANT_DIGITS = 13;

function factorNewLevel(stencil: Stencil, count: number): CyclicBand {
  const rows = stencil.map((form) => form.filter(({ level }) => level === 1));
  const reach = Math.max(0, ...rows.flat().map(({ offset }) => Math.abs(offset)));
  return new CyclicBand(count, reach, (add) => {
    for (let node = 0; node < count; node++) {
      for (const { offset, weight } of rows[node % 2]) add(node, node + offset, weight);
    }
  });
}

/** A linear system on a uniform periodic line. Each wave family takes a two-level step at its own Courant number. */
export class StencilSolver extends LatticeSolver {
  protected readonly waves: readonly LinearWave[];
  private prepared: (PreparedStep | undefined)[] = [];
  private readonly part: Float64Array;
  private readonly advancedPart: Float64Array;

  /** `stencilFor` gives the step of a wave that runs right. */
  constructor(
    problem: Problem<LineMesh>,
    cfl: number,
    private readonly stencilFor: (courant: number) => Stencil,
  ) {
    super(problem, cfl);
    this.waves = constantWaves(problem)!;
    this.part = new Float64Array(2 * this.cells);
    this.advancedPart = new Float64Array(2 * this.cells);
  }

  protected override measure(): number {
    return fastestSpeed(this.waves) / this.widths[0];
  }

  protected attempt(time: number, dt: number): Attempt {
    const { state, next, part, advancedPart } = this;
    const { size } = this.equation;
    next.set(state);
    for (const [family, { speed, projector }] of this.waves.entries()) {
      if (speed === 0) continue;
      const { stencil, newLevel } = this.prepare(family, (speed * dt) / this.widths[0]);
      for (const [variable, row] of projector.entries()) {
        if (row.every((entry) => entry === 0)) continue;
        part.fill(0);
        for (let k = 0; k < size; k++) {
          for (let node = 0; node < part.length; node++) part[node] += row[k] * state[node * size + k];
        }
        applyStencil(advancedPart, stencil, part, part.length, -1);
        newLevel.solve(advancedPart);
        for (let node = 0; node < part.length; node++) next[node * size + variable] += advancedPart[node] - part[node];
      }
    }
    this.constrain(next, time + dt);
    return { fault: this.findFault(next), limited: 0 };
  }

  protected stepAt(courant: number): Stencil {
    return this.stencilFor(courant);
  }

  protected forgetFactors(): void {
    this.prepared = [];
  }

  private prepare(family: number, exactCourant: number): PreparedStep {
    const courant = Number(exactCourant.toPrecision(COURANT_DIGITS));
    const known = this.prepared[family];
    if (known?.courant === courant) return known;
    const rightwards = this.stepAt(Math.abs(courant));
    const stencil = courant > 0 ? rightwards : mirror(rightwards);
    return (this.prepared[family] = { courant, stencil, newLevel: factorNewLevel(stencil, this.part.length) });
  }
}
