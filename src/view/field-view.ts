import { findField, type Field } from '../case/fields.js';
import { InputError } from '../errors.js';
import { colourScale } from '../io/picture/axes.js';
import type { ColourMap } from '../io/picture/colour-maps.js';
import { boundingBox } from '../mesh/geometry.js';
import type { Box, Interval } from '../mesh/mesh.js';
import type { GpuSolver } from '../numerics/time/gpu-solver.js';
import type { Simulation } from '../run/simulation.js';
import { GpuPainter } from './gpu-painter.js';
import type { Segment } from './locate.js';
import type { Canvas, Painter, Sample, Totals } from './painter.js';
import { ReferencePainter } from './reference-painter.js';

/** Numbers are in the case's units. */
export interface ViewSettings {
  /** A primitive variable, or a derived field such as `mach`. The first variable by default. */
  field?: string;
  colours?: ColourMap;
  logarithmic?: boolean;
  /** The ends of the colour scale. By default, the extremes over the cells. */
  range?: Interval;
  /** Draws cell averages in place of the scheme's reconstruction. A run on the reference always does. */
  averages?: boolean;
  /** The number of contour lines over the range, on the GPU. */
  contours?: number;
  mesh?: boolean;
  /** Of contours and the mesh, in pixels of the canvas. */
  lineWidth?: number;
  /** The rectangle that fills the canvas. By default the whole domain shows, true to shape. */
  window?: Box;
}

/** What a picture shows, for axes and a colour bar. */
export interface Legend {
  readonly label: string;
  readonly colours: ColourMap;
  readonly range: Interval;
  readonly logarithmic: boolean;
  readonly window: Box;
}

/**
 * Draws a 2D simulation on a canvas. A GPU run is drawn from the solver's own buffers.
 * Await each call, and `advance` of the simulation, before the next.
 */
export class FieldView {
  private constructor(
    private readonly canvas: Canvas,
    private readonly simulation: Simulation,
    private readonly painter: Painter,
    /** Changes show at the next `draw`. */
    public settings: ViewSettings,
  ) {}

  static async create(canvas: Canvas, simulation: Simulation, settings: ViewSettings = {}): Promise<FieldView> {
    const { solver, checked } = simulation;
    if (checked.problem.mesh.kind === 'line') {
      throw new InputError('A FieldView shows two dimensions. Plot the pieces() of a 1D simulation instead.');
    }
    const painter = solver.field
      ? await GpuPainter.create(canvas, simulation, (solver as GpuSolver).gpu, solver.field)
      : new ReferencePainter(canvas, simulation);
    return new FieldView(canvas, simulation, painter, settings);
  }

  /** Draws the present state at the present size of the canvas. */
  async draw(): Promise<Legend> {
    const { field, painter } = this;
    const { colours = field.colours, logarithmic = false, window = this.wholeDomain(), range: fixed } = this.settings;
    const { averages = false, contours = 0, mesh = false, lineWidth = 1 } = this.settings;
    if (fixed && !(fixed[0] < fixed[1] && (fixed[0] > 0 || !logarithmic))) {
      throw new InputError('A range must ascend, and be positive if it is logarithmic.');
    }
    const range = fixed ?? colourScale(await painter.extremes(field), field, { logarithmic }).range;
    await painter.paint({ field, colours, range, logarithmic, window, averages, contours, mesh, lineWidth });
    return { label: field.label, colours, range, logarithmic, window };
  }

  /** The solution at a point, or nothing outside the flow. */
  async probe(x: number, y: number): Promise<Sample | undefined> {
    const [sample] = await this.sample({ from: [x, y], to: [x, y], count: 1 });
    return sample;
  }

  /** The solution at points along a line. */
  sample(segment: Segment): Promise<(Sample | undefined)[]> {
    return this.painter.sample(this.field, segment, this.settings.averages ?? false);
  }

  /** Totals and extremes of the cell averages. A GPU run reduces them in f32, and reads no field back. */
  totals(): Promise<Totals> {
    return this.painter.totals();
  }

  /** Frees what the view holds. The simulation stays as it is. */
  dispose(): Promise<void> {
    return this.painter.dispose();
  }

  private get field(): Field {
    return findField(this.simulation.checked.problem, this.settings.field);
  }

  private wholeDomain(): Box {
    const { mesh, units } = this.simulation.checked.problem;
    const { x, y } = boundingBox(mesh);
    const { width, height } = this.canvas;
    const pixel = Math.max((x[1] - x[0]) / width, (y[1] - y[0]) / height);
    const around = ([low, high]: Interval, pixels: number): Interval => [
      ((low + high - pixel * pixels) / 2) * units.length,
      ((low + high + pixel * pixels) / 2) * units.length,
    ];
    return { x: around(x, width), y: around(y, height) };
  }
}
