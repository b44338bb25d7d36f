import { LOAD_NUMBERS, TOTAL_NUMBERS, type Face, type GaugePlan } from '../../solver/gauges.js';
import type { Stage } from '../time/stage.js';
import { energyIndex, shapeOf, type FaceShape } from './faces.js';

/** The loads on the faces in f64. A scheme calls `add` in every stage. WGSL: shaders/numerics/gauges/loads.wgsl.ts. */
export class ReferenceLoads<F extends Face = Face> {
  /** Those of the last accepted step. */
  accepted?: Float64Array;
  private listed?: readonly F[];
  private shapes: readonly FaceShape[] = [];
  private attempted = new Float64Array();
  private readonly energy: number;

  /** `list` gives the faces in the order of their boundaries, as the same array until the mesh changes. */
  constructor(
    private readonly plan: GaugePlan,
    private readonly list: () => readonly F[],
  ) {
    this.energy = energyIndex(plan.equation);
  }

  get faces(): readonly F[] {
    const faces = this.list();
    if (faces === this.listed) return faces;
    [this.listed, this.accepted] = [faces, undefined];
    this.shapes = faces.map((face) => shapeOf(face, this.plan));
    this.attempted = new Float64Array(LOAD_NUMBERS * faces.length);
    return faces;
  }

  /** Takes the outward flux through a face, and the state at its middle. The momentum that mass carries out is no force. */
  add(
    face: number,
    { weight, lasting = 1 }: Pick<Stage, 'weight' | 'lasting'>,
    flux: Float64Array,
    o: number,
    state: Float64Array,
    i: number,
  ): void {
    const { attempted, energy } = this;
    const at = LOAD_NUMBERS * face;
    const share = weight * lasting;
    if (weight === 1) attempted.fill(0, at, at + LOAD_NUMBERS);
    attempted[at] += share * flux[o];
    for (let k = 1; k <= 2; k++) attempted[at + k] += share * (flux[o + k] - (flux[o] * state[i + k]) / state[i]);
    if (energy >= 0) attempted[at + 3] += share * flux[o + energy];
  }

  /** Keeps the loads of the last attempt, and adds them to the totals of their boundaries, from `totals[first]` on. */
  accept(totals: Float64Array, first: number): void {
    const loads = (this.accepted = this.attempted.slice());
    this.listed!.forEach(({ boundary }, face) => {
      const { area, arm } = this.shapes[face];
      const [at, o] = [LOAD_NUMBERS * face, first + TOTAL_NUMBERS * boundary];
      for (let k = 0; k < LOAD_NUMBERS; k++) totals[o + k] += area * loads[at + k];
      totals[o + LOAD_NUMBERS] += area * (arm[0] * loads[at + 2] - arm[1] * loads[at + 1]);
    });
  }
}
