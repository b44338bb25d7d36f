import { historyColumns } from '../../../src/io/history.js';
import type { Simulation } from '../../../src/run/simulation.js';
import type { FieldView } from '../../../src/view/field-view.js';
import type { HistoryRow } from './messages.js';

const ROWS_PER_RUN = 300;

/** Totals and extremes over time. A GPU run reduces them on the GPU, in f32. */
export class History {
  private rows: HistoryRow[] = [];
  private last?: Simulation['solver']['progress'];

  constructor(
    private readonly simulation: Simulation,
    private readonly view?: FieldView,
  ) {}

  get isBehind(): boolean {
    const { solver, checked } = this.simulation;
    return !this.last || solver.progress.time - this.last.time >= checked.problem.endTime / ROWS_PER_RUN;
  }

  async record(): Promise<void> {
    const { simulation, view, last } = this;
    const { solver, checked, time } = simulation;
    const now = solver.progress;
    if (now.steps === last?.steps) return;
    const figures =
      view && solver.field
        ? { ...(await view.totals()), time, steps: now.steps, magnitudes: {}, drift: {}, measures: {} }
        : await simulation.diagnostics();
    const sinceLast = last && {
      step_size: ((now.time - last.time) * checked.problem.units.time) / (now.steps - last.steps),
      limited_share: (now.limitedCellSteps - last.limitedCellSteps) / (now.cellSteps - last.cellSteps),
      sensor_share: (now.sensedCellSteps - last.sensedCellSteps) / (now.cellSteps - last.cellSteps),
    };
    this.rows.push({ ...Object.fromEntries(historyColumns(figures)), ...sinceLast });
    this.last = now;
  }

  take(): HistoryRow[] {
    return this.rows.splice(0);
  }
}
