import { convexityOver } from '../../../equations/riemann/scalar.js';
import { scalarFluxOf } from '../../../equations/riemann/table.js';
import { SSP_RK3 } from '../../../numerics/time/runge-kutta.js';
import type { LineMesh } from '../../../mesh/mesh.js';
import { DataRange } from '../../../numerics/limiting/data-range.js';
import type { Problem } from '../../../solver/problem.js';
import type { Attempt } from '../../../numerics/time/reference-solver.js';
import { scalarRange } from '../../../storage/line/bounds.js';
import { LatticeSolver } from '../../../storage/line/lattice-solver.js';
import type { EulerStage } from '../../../storage/line/line-solver.js';
import { hasVaryingFlux } from '../../line-requirements.js';
import { PositiveBlend, ScalarBlend } from './blend.js';
import { Candidates, type CandidateOptions, type Limiter } from './candidates.js';
import { Mood, type Foresight } from './mood.js';
import { ShockSensor } from './sensor.js';

export interface SemiDiscreteOptions extends CandidateOptions {
  readonly cfl: number;
  readonly sensor?: number;
  readonly bounds?: 'global' | 'local';
}

/** Third-order Active Flux with flux vector splitting and SSP-RK3, on a line. */
export class SemiDiscreteSolver extends LatticeSolver {
  private readonly candidates: Candidates;
  private readonly sensor: ShockSensor;
  private readonly limiter: Limiter;
  private sensed = 0;

  constructor(problem: Problem<LineMesh>, options: SemiDiscreteOptions) {
    super(problem, options.cfl);
    this.candidates = new Candidates(problem, this.lattice, this.speeds, options);
    this.sensor = new ShockSensor(this.lattice, options.sensor ?? 0, problem.source !== undefined);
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
    this.sensed += this.sensor.sensed;
    for (let cell = first + 1; cell < last; cell += 2) {
      candidates.average(out, (cell - first) * size, cell);
    }
    for (let point = first; point <= last; point += 2) {
      candidates.highPoint(out, (point - first) * size, point);
      limiter.limitPoint(out, (point - first) * size, point);
    }
    return this.countMarks();
  };

  private foresee(): Foresight {
    const { problem, equation } = this;
    const flux = scalarFluxOf(equation);
    if (!flux) {
      const data = new DataRange(equation);
      data.includeStates(this.state);
      return { level: data.level, isStrict: false };
    }
    const [least, greatest] = scalarRange(problem, this.lattice, this.state);
    const bentFlux = Number.isNaN(convexityOver(flux, least, greatest)) ? flux : undefined;
    const isStrict = bentFlux !== undefined || !(problem.source || hasVaryingFlux(problem));
    return { level: Math.max(greatest, -least), isStrict, bentFlux };
  }

  private chooseLimiter({ limiter, bounds }: SemiDiscreteOptions): Limiter {
    const { candidates, lattice, marks, sensor } = this;
    if (limiter === 'mood') return new Mood(candidates, sensor, marks, this.foresee());
    if (limiter === 'none') {
      return { limitFluxes: () => sensor.damp(candidates.fluxes, candidates.lowFluxes), limitPoint() {} };
    }
    if (lattice.size > 1) return new PositiveBlend(candidates, sensor, marks);
    const global = bounds === 'global' ? scalarRange(this.problem, lattice, this.state) : undefined;
    return new ScalarBlend(candidates, sensor, marks, global);
  }
}
