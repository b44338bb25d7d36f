import { WALL } from '../../../numerics/boundaries/kind.js';
import { cellInside } from '../../../storage/line/line-solver.js';
import { FIRST_ORDER } from './cell.js';
import { Detector } from './detector.js';
import type { VesselStage } from './stage.js';

/** Of c². A wall that changes a node by more in one stage is too abrupt for the unbalanced scheme, and is limited. */
const LARGEST_WALL_SLACK = 0.01;

/** MOOD for one stage: a troubled cell drops a degree at a time down to 2, and then to first order (Remark 3.4). */
export class Cascade {
  private readonly detector: Detector;
  private readonly troubled: Uint8Array;
  private readonly marked: Uint8Array;
  private readonly tested: Uint8Array;
  private readonly cells: number;
  private readonly stride: number;

  constructor(
    private readonly stage: VesselStage,
    private readonly degree: number,
  ) {
    this.cells = stage.degrees.length;
    this.stride = 2 * degree;
    this.detector = new Detector(stage.row);
    this.troubled = new Uint8Array(this.cells);
    this.marked = new Uint8Array(this.cells);
    this.tested = new Uint8Array(this.cells);
  }

  /** Mends the result of a stage that was taken at the full degree, and returns how many cells had to drop. */
  limit(out: Float64Array, input: Float64Array, time: number, dt: number): number {
    const { stage, cells, degree } = this;
    this.recordInput(input, time);
    this.marked.fill(1);
    while (this.demote(out, input, time)) stage.advance(out, input, time, dt, this.marked);
    let limited = 0;
    for (let cell = 0; cell < cells; cell++) {
      if (stage.isLimited(cell)) limited++;
      if (stage.degrees[cell] === degree) continue;
      stage.nodal.load(out, cell, Math.max(stage.degrees[cell], 2));
      stage.nodal.storeMoments(out, cell, Math.max(stage.degrees[cell], 2) - 1);
    }
    return limited;
  }

  private recordInput(input: Float64Array, time: number): void {
    const { stage, detector, cells, stride } = this;
    for (let face = 0; face <= cells; face++) {
      detector.record(2 * face, stage.lawAtPoint(input, face).energy, input[face * stride] * input[face * stride + 1]);
    }
    for (let cell = 0; cell < cells; cell++) {
      const isNodal = stage.wall.varies[cell] && Number.isFinite(stage.meanEnergy[cell]);
      const energy = isNodal ? stage.meanEnergy[cell] : stage.lawOfCell(input, cell).energy;
      detector.record(2 * cell + 1, energy, input[cell * stride + 3]);
    }
    detector.extend(time);
  }

  /**
   * Tests the marked cells, lowers what fails, and marks the cells whose result that changes. Returns whether there are
   * any. A cell whose polynomial is not positive spoils its points, so it drops first, and the tests wait.
   */
  private demote(out: Float64Array, input: Float64Array, time: number): boolean {
    const { stage, troubled, marked, cells } = this;
    const { degrees } = stage;
    for (let cell = 0; cell < cells; cell++) {
      troubled[cell] = Number(degrees[cell] !== FIRST_ORDER && !Number.isFinite(stage.meanEnergy[cell]));
    }
    if (!troubled.includes(1)) {
      this.tested.set(marked);
      marked.fill(0);
      for (let cell = 0; cell < cells; cell++)
        troubled[cell] = Number(this.tested[cell] && !this.acceptsAverage(out, input, cell));
      for (let face = 0; face <= cells; face++) this.testPoint(out, input, face, time);
    }
    for (let cell = 0; cell < cells; cell++) {
      if (!troubled[cell] || degrees[cell] === FIRST_ORDER) continue;
      degrees[cell] = degrees[cell] > 2 ? degrees[cell] - 1 : FIRST_ORDER;
      this.markBeside(cell);
      this.markBeside(cell + 1);
    }
    return marked.includes(1);
  }

  /** A point that fails lowers its cells to degree 2. After that it drops alone, and their averages keep their fluxes. */
  private testPoint(out: Float64Array, input: Float64Array, face: number, time: number): void {
    const { stage, troubled } = this;
    if (!stage.touches(face, this.tested) || stage.firstOrderPoints[face]) return;
    const left = stage.cellBeside(face, -1);
    const right = stage.cellBeside(face, 1);
    // At an open end new values enter, which the old ones do not bound.
    const isOpen = (left < 0 || right < 0) && stage.ends[Number(face > 0)].role(time) !== WALL;
    if (isOpen ? out[face * this.stride] > 0 : this.acceptsPoint(out, input, face)) return;
    const lowersLeft = left >= 0 && stage.degrees[left] > 2;
    const lowersRight = right >= 0 && stage.degrees[right] > 2;
    if (lowersLeft) troubled[left] = 1;
    if (lowersRight) troubled[right] = 1;
    if (lowersLeft || lowersRight) return;
    stage.firstOrderPoints[face] = 1;
    this.markBeside(face);
  }

  private markBeside(face: number): void {
    for (let side = -1; side <= 1; side += 2) {
      const cell = this.stage.cellBeside(face, side);
      if (cell >= 0) this.marked[cell] = 1;
    }
  }

  private acceptsAverage(out: Float64Array, input: Float64Array, cell: number): boolean {
    const at = cell * this.stride + 2;
    const after = this.stage.lawOfCell(out, cell).energy;
    const { energy, soundSpeedSquared } = this.stage.lawOfCell(input, cell);
    const dischargeChange = out[at + 1] - input[at + 1];
    const slack = this.slack(cell - 1, cell + 1, soundSpeedSquared);
    return this.detector.allows(
      2 * cell + 1,
      after - energy,
      dischargeChange,
      input[at],
      Math.sqrt(soundSpeedSquared),
      slack,
    );
  }

  private acceptsPoint(out: Float64Array, input: Float64Array, face: number): boolean {
    const at = face * this.stride;
    const after = this.stage.lawAtPoint(out, face).energy;
    const { energy, soundSpeedSquared } = this.stage.lawAtPoint(input, face);
    const dischargeChange = out[at] * out[at + 1] - input[at] * input[at + 1];
    const slack = this.slack(face - 2, face + 1, soundSpeedSquared);
    return this.detector.allows(
      2 * face,
      after - energy,
      dischargeChange,
      input[at],
      Math.sqrt(soundSpeedSquared),
      slack,
    );
  }

  /** What sources may add to a node whose test looks at the cells from `first` to `last`. */
  private slack(first: number, last: number, soundSpeedSquared: number): number {
    const { stage, cells } = this;
    let ofWall = 0;
    for (let cell = first; cell <= last; cell++) {
      ofWall = Math.max(ofWall, stage.wallForcing[cellInside(cell, cells, stage.isPeriodic)]);
    }
    return stage.largestForcing + Math.min(ofWall, LARGEST_WALL_SLACK * soundSpeedSquared);
  }
}
