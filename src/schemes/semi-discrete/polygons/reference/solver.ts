import { listByKey } from '../../../../mesh/edges.js';
import type { AddressedFace } from '../../../../numerics/gauges/gpu-loads.js';
import { ReferenceLoads } from '../../../../numerics/gauges/reference-loads.js';
import type { Polynomials } from '../../../../numerics/gauges/spots.js';
import { THRESHOLDS } from '../../../../numerics/limiting/thresholds.js';
import { TracerBounds } from '../../../../numerics/limiting/tracer-bounds.js';
import { ReferencePart } from '../../../../numerics/split/reference-part.js';
import { ReferenceSolver, type Attempt } from '../../../../numerics/time/reference-solver.js';
import { SSP_RK3 } from '../../../../numerics/time/stage.js';
import type { Piece } from '../../../../solver/piece.js';
import type { SavedRecord } from '../../../../solver/solver.js';
import { facesOf } from '../../../../storage/polygons/faces.js';
import { gatherPlane, polygonHoldings } from '../../../../storage/polygons/part.js';
import { polygonPolynomials } from '../../../../storage/polygons/polynomials.js';
import { Storage } from '../../../../storage/polygons/storage.js';
import type { Discretisation } from '../discretisation.js';
import { measureDivergence } from '../divergence.js';
import { SETTINGS } from '../settings.js';
import { Blend } from './blend.js';
import { Boundary } from './boundary.js';
import { Cells } from './cells.js';
import { combine, stepRate, vectors, type Context, type StageData } from './context.js';
import { DiffusiveTerms } from './diffusion.js';
import { Fluxes } from './fluxes.js';
import { Layer } from './layer.js';
import { Mood } from './mood.js';
import { OpenBoundary } from './open-boundary.js';
import { Points } from './points.js';
import { Pointwise } from './pointwise.js';
import { Tracers } from './tracers.js';
import { Transport } from './transport.js';
import { Walls } from './walls.js';

/** PAMPA on triangles and polygons, in f64. */
export class SemiDiscretePolygonReferenceSolver extends ReferenceSolver {
  readonly cells: number;
  private readonly context: Context;
  private readonly storage: Storage;
  private readonly cellTerms: Cells;
  private readonly points: Points;
  private readonly boundary: Boundary;
  private readonly fluxes: Fluxes;
  private readonly diffusion?: DiffusiveTerms;
  private readonly mood?: Mood;
  private readonly tracers?: Tracers;
  private readonly blend?: Blend;
  private readonly transport?: Transport;
  private readonly changes: Float64Array;
  private readonly between: Float64Array;
  private accepted: Float64Array;
  private result: Float64Array;
  private sensed = 0;
  private shown?: Polynomials;
  declare protected loads?: ReferenceLoads<AddressedFace>;

  constructor(tables: Discretisation) {
    const { problem, options, layout } = tables;
    super(problem, options.cfl);
    const { size } = problem.equation;
    this.cells = layout.ownCells[1] - layout.ownCells[0];
    this.accepted = tables.initialState();
    [this.changes, this.between, this.result] = vectors(3, this.accepted.length);
    const bed = tables.measureBed();
    const pointwise = new Pointwise(problem.equation, layout.places);
    const range = tables.survey(this.accepted);
    const context = (this.context = {
      tables,
      pointwise,
      walls: new Walls(tables, pointwise.site),
      layer: bed && new Layer(tables, bed),
      range,
      tracerBounds:
        problem.equation.tracers && options.limiter !== 'none' ? new TracerBounds(problem, range) : undefined,
      pointSlots: listByKey(layout.slotPoints, layout.unknowns),
      lowOrder: new Float64Array(layout.cellCount),
    });
    this.storage = new Storage(tables.whole.layout, problem.mesh, size, size);
    this.cellTerms = new Cells(context);
    const open = new OpenBoundary(context);
    this.boundary = new Boundary(context, open);
    const { diffusion } = problem.equation;
    this.diffusion = diffusion && new DiffusiveTerms(context, diffusion, this.boundary.points);
    this.points = new Points(context, this.diffusion?.rates);
    this.fluxes = new Fluxes(context, open, this.cellTerms.sources, this.cellTerms.pressureExcess, this.diffusion);
    if (options.limiter === 'mood') this.mood = new Mood(context, this.fluxes, this.cellTerms.sources);
    if (context.tracerBounds) this.tracers = new Tracers(context, this.fluxes, context.tracerBounds);
    if (options.limiter === 'blend') this.blend = new Blend(context, this.fluxes);
    const faces = problem.gauges && facesOf(layout, problem.gauges);
    if (faces?.length) this.loads = new ReferenceLoads(problem.gauges!, () => faces);
    if (tables.edgeFields) this.transport = new Transport(context, this.fluxes, tables.edgeFields);
    if (!tables.split) return;
    const holdings = polygonHoldings(tables.split.layout, tables.whole.layout, {
      unknowns: 8 * size,
      lowOrder: 8,
      edges: 0,
    });
    this.ownPart = new ReferencePart(tables.split.team, holdings, () => [this.accepted, context.lowOrder]);
  }

  async *pieces(): AsyncIterable<Piece> {
    yield this.storage.piece(
      await this.readWhole('unknowns'),
      await this.readWhole('lowOrder'),
      this.context.pointwise.equation,
    );
  }

  async diagnostics(): Promise<Record<string, number>> {
    const { whole, problem } = this.context.tables;
    return problem.equation.divergence
      ? measureDivergence(whole, await this.readWhole('unknowns'), problem.equation.size)
      : {};
  }

  async *save(): AsyncIterable<SavedRecord> {
    yield* this.storage.save(await this.readWhole('unknowns'));
  }

  protected async load(records: AsyncIterable<SavedRecord>): Promise<void> {
    const { tables } = this.context;
    const { size } = tables.problem.equation;
    const state = new Float64Array(tables.whole.layout.unknowns * size);
    await this.storage.load(state, records);
    this.accepted = tables.partOf(state, size);
  }

  protected polynomials(): Polynomials {
    return (this.shown ??= polygonPolynomials(
      this.context.tables.layout,
      this.context.tables.problem,
      () => this.accepted,
    ));
  }

  protected measure(time: number, state = this.accepted): number {
    const { tables, pointwise } = this.context;
    const { unknowns, isBorrowed } = tables.layout;
    let rate = 0;
    pointwise.site.t = time;
    for (let unknown = 0; unknown < unknowns; unknown++) {
      if (isBorrowed?.[unknown]) continue;
      pointwise.moveTo(unknown);
      rate = Math.max(rate, this.rateAt(state, unknown));
    }
    return Math.max(rate, this.boundary.measure());
  }

  protected attempt(time: number, dt: number): Attempt {
    const { accepted: start, result, between, changes } = this;
    const { tables, pointwise, lowOrder } = this.context;
    const { ownCells, isBorrowed } = tables.layout;
    const states = [start, result, between, result];
    let limited = 0;
    this.sensed = 0;
    this.transport?.addedEnergy.fill(0);
    SSP_RK3.forEach((stage, k) => {
      this.runStage({ stage, start, input: states[k], output: states[k + 1], changes, time, dt });
      for (let cell = ownCells[0]; cell < ownCells[1]; cell++) if (lowOrder[cell] > 0) limited++;
    });
    limited /= SSP_RK3.length;
    const { size } = pointwise.equation;
    for (let unknown = 0; unknown < tables.layout.unknowns; unknown++) {
      if (isBorrowed?.[unknown] || pointwise.admissibility.isAdmissible(result, unknown * size)) continue;
      const [x, y] = tables.layout.places.subarray(2 * unknown);
      return { limited, fault: { x, y, state: result.slice(unknown * size, (unknown + 1) * size) } };
    }
    return {
      limited,
      sensed: this.sensed / SSP_RK3.length,
      addedEnergy: this.transport?.addedEnergy,
      rate: this.measure(time + dt, result),
    };
  }

  protected accept(): void {
    [this.accepted, this.result] = [this.result, this.accepted];
  }

  /** Of the accepted state, from all ranks. */
  private async readWhole(plane: 'unknowns' | 'lowOrder'): Promise<Float64Array> {
    const { tables, lowOrder } = this.context;
    const [own, width] = plane === 'unknowns' ? [this.accepted, tables.problem.equation.size] : [lowOrder, 1];
    return this.ownPart
      ? new Float64Array(await gatherPlane(this.ownPart, tables.whole.layout, plane, 8 * width))
      : own;
  }

  private rateAt(state: Float64Array, unknown: number): number {
    const { tables, pointwise } = this.context;
    const at = unknown * pointwise.equation.size;
    const ofWaves = stepRate(this.context, state, at, unknown);
    const ofSource = tables.problem.source?.stiffness;
    return ofSource?.rateWith(ofWaves, tables.stepOf(unknown, SETTINGS.usualCfl), state, at, pointwise.site) ?? ofWaves;
  }

  private runStage(data: StageData): void {
    const { points, boundary, fluxes, blend } = this;
    const { tables, pointwise } = this.context;
    const { cellCount: cells, unknowns, edgeCorners, isOnBoundary, isBorrowed } = tables.layout;
    const { equation, site } = pointwise;
    const { input, output, stage } = data;
    site.t = data.time + stage.start * data.dt;
    points.clear();
    this.diffusion?.prepare(input);
    for (let cell = 0; cell < cells; cell++) {
      this.cellTerms.prepare(input, cell, tables.stepOf(cell, data.dt));
      if (this.context.lowOrder[cell] > 1 - THRESHOLDS.sensedBelow && !isBorrowed?.[cell]) this.sensed++;
      points.add(input, cell, this.cellTerms.gradients);
    }
    for (let edge = 0; edge < edgeCorners.length; edge++) fluxes.findHigh(input, edge);
    this.tracers?.boundFluxes(data);
    blend?.limitFluxes(data);
    for (const place of boundary.points) boundary.change(data, points, place);
    for (let point = cells; point < unknowns; point++) {
      if (!isOnBoundary[point]) points.change(data, point, 0);
      this.transport?.noteChange(data, point);
      this.tracers?.boundPoint(data, point);
      blend?.limitPoint(data, point);
      combine(data, point, equation.size);
    }
    boundary.impose(data);
    this.diffusion?.holdWalls(data);
    if (this.mood) {
      this.mood.apply(data, points.jumps);
      this.diffusion?.holdWalls(data, this.mood.isReplaced);
    } else {
      for (let cell = 0; cell < cells; cell++) {
        fluxes.change(data, cell);
        combine(data, cell, equation.size);
      }
    }
    this.loads?.faces.forEach(({ address: [edge] }, face) => {
      const middle = (tables.layout.firstMiddle + edge) * equation.size;
      this.loads!.add(face, stage, fluxes.values, edge * fluxes.low.length, input, middle);
    });
    this.transport?.apply(data);
    for (let unknown = 0; equation.repair && unknown < unknowns; unknown++)
      equation.repair(output, unknown * equation.size);
  }
}
