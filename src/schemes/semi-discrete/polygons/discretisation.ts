import type { UnstructuredMesh } from '../../../mesh/mesh.js';
import { BoundaryTable } from '../../../numerics/boundaries/boundary-table.js';
import { isTransported } from '../../../numerics/constrained-transport/choice.js';
import { DataRange } from '../../../numerics/limiting/data-range.js';
import type { Problem } from '../../../solver/problem.js';
import { initialState } from '../../../storage/polygons/initial.js';
import { boundarySites, createLayout, type Layout } from '../../../storage/polygons/layout.js';
import { measureSlots, type Slots } from '../../../storage/polygons/slots.js';
import { balancedRule, measureBed, needsBalance } from './bed.js';
import { withMirrorsAlongField } from './curved-walls.js';
import { EdgeFields } from './edge-fields.js';
import { Gradients } from './gradients.js';
import { createProjector, type Projector } from './projector.js';
import { SETTINGS, type PolygonOptions } from './settings.js';
import { measureSharpness } from './sharpness.js';

/** Whether the solution keeps the bounds of its data. */
export function isBounded({ equation, source }: Problem): boolean {
  return equation.size === 1 && !source;
}

/** The tables that both back ends share. */
export class Discretisation {
  readonly layout: Layout;
  readonly boundary: BoundaryTable;
  /** Absent on triangles. */
  readonly projector?: Projector;
  /** With local steps, each unknown's step over that of the smallest cell. */
  readonly stepFactors?: Float64Array;
  /** With constrained transport. */
  readonly edgeFields?: EdgeFields;
  /** With diffusion: per unknown, what turns a diffusivity into a rate. */
  readonly sharpness?: Float64Array;
  private measuredSlots?: Slots;

  constructor(
    readonly problem: Problem<UnstructuredMesh>,
    readonly options: PolygonOptions,
  ) {
    const layout = (this.layout = createLayout(problem));
    this.boundary = new BoundaryTable(withMirrorsAlongField(problem, layout), boundarySites(layout));
    if (isTransported(problem.equation, options)) this.edgeFields = new EdgeFields(problem, layout);
    if (layout.mesh.kind === 'polygons')
      this.projector = createProjector(layout, this.slots, problem.equation, options.splitting);
    if (problem.equation.diffusion) this.sharpness = measureSharpness(layout);
    if (options.localSteps) {
      const least = layout.inradii.reduce((a, b) => Math.min(a, b));
      this.stepFactors = layout.inradii.map((radius) => radius / least);
    }
  }

  /** Large, and not needed for plain triangles on a GPU. */
  get slots(): Slots {
    return (this.measuredSlots ??= measureSlots(this.layout));
  }

  /** For an equation that `needsBalance`. `lift` raises the bed under each unknown. */
  measureBed(lift: (unknown: number) => number = () => 0): Float64Array | undefined {
    const { problem, layout } = this;
    if (!needsBalance(problem.equation)) return undefined;
    return measureBed(problem, layout, this.gradients(1), balancedRule(problem, layout, this.slots), lift);
  }

  stepOf(unknown: number, dt: number): number {
    return this.stepFactors ? dt * this.stepFactors[unknown] : dt;
  }

  /** What turns the wave speed at an unknown into the rate that limits the step. */
  stiffness(unknown: number): number {
    return this.stepOf(unknown, 1) / this.layout.inradii[unknown];
  }

  /** The same for a diffusivity. */
  diffusiveStiffness(unknown: number): number {
    return SETTINGS.diffusiveRate * this.stepOf(unknown, this.sharpness![unknown]);
  }

  gradients(width: number): Gradients {
    return new Gradients(this.layout, this.slots, this.projector, width);
  }

  initialState(): Float64Array {
    const { problem, layout } = this;
    const state = initialState(
      problem,
      layout,
      needsBalance(problem.equation) ? balancedRule(problem, layout, this.slots) : undefined,
    );
    this.edgeFields?.start(state);
    return state;
  }

  survey(initial: Float64Array): DataRange {
    const range = new DataRange(this.problem.equation);
    range.includeStates(initial);
    range.includeBoundaries(this.boundary, this.problem.endTime);
    return range;
  }
}
