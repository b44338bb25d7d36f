import type { LineMesh } from '../../../mesh/mesh.js';
import { rangeOnLine, scalarRange } from '../../../numerics/limiting/line-range.js';
import { FOR_BOUNDED_SCALARS } from '../../../numerics/limiting/thresholds.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import { SSP_RK3 } from '../../../numerics/time/stage.js';
import type { Problem } from '../../../solver/problem.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import type { EulerStage } from '../../../storage/line/line-solver.js';
import { hasVaryingFlux } from '../../checks/line.js';
import { PositiveBlend, ScalarBlend } from './blend.js';
import { Candidates, type CandidateOptions, type Limiter } from './candidates.js';
import { MoodLimiter } from './mood.js';
import { FluxDamper } from './sensor.js';

export interface SemiDiscreteOptions extends CandidateOptions {
  readonly cfl: number;
  readonly sensor?: number;
  readonly bounds?: 'global' | 'local';
}

/** Third-order Active Flux with flux vector splitting and SSP-RK3, on a line. */
export class SemiDiscreteSolver extends LatticeSolver {
  private readonly candidates: Candidates;
  private readonly damper: FluxDamper;
  private readonly limiter: Limiter;
  private sensed = 0;

  constructor(problem: Problem<LineMesh>, options: SemiDiscreteOptions) {
    super(problem, options.cfl);
    this.candidates = new Candidates(problem, this.lattice, this.speeds, options);
    this.damper = new FluxDamper(this.candidates, {
      sensor: options.sensor ?? 0,
      hasSource: !!problem.source,
      sensesGas: !!problem.equation.divergence,
    });
    this.limiter = this.chooseLimiter(options);
  }

  protected attempt(time: number, dt: number): Attempt {
    this.sensed = 0;
    const attempt = this.rungeKutta(this.stage, time, dt);
    return this.withRate({ ...attempt, sensed: this.sensed / SSP_RK3.length }, time + dt);
  }

  private readonly stage: EulerStage = (out, input, time, dt) => {
    const { lattice, candidates, limiter } = this;
    const { size, first, last } = lattice;
    lattice.fill(input, time);
    candidates.prepare(time, dt);
    limiter.limitFluxes();
    this.sensed += this.damper.sensed;
    for (let cell = first + 1; cell < last; cell += 2) {
      candidates.average(out, (cell - first) * size, cell);
    }
    for (let point = first; point <= last; point += 2) {
      candidates.highPoint(out, (point - first) * size, point);
      limiter.limitPoint(out, (point - first) * size, point);
    }
    return this.countMarks();
  };

  private chooseLimiter({ limiter, bounds }: SemiDiscreteOptions): Limiter {
    const { problem, state, candidates, lattice, marks, damper } = this;
    if (limiter === 'mood') {
      const isBounded = lattice.size === 1 && !problem.source && !hasVaryingFlux(problem);
      const thresholds = isBounded ? FOR_BOUNDED_SCALARS : undefined;
      return new MoodLimiter(candidates, damper, marks, rangeOnLine(problem, state), thresholds);
    }
    if (limiter === 'none') {
      return { limitFluxes: () => damper.damp(candidates.fluxes, candidates.lowFluxes), limitPoint() {} };
    }
    if (lattice.size > 1) return new PositiveBlend(candidates, damper, marks);
    const global = bounds === 'global' ? scalarRange(problem, state) : undefined;
    return new ScalarBlend(candidates, damper, marks, global);
  }
}
