import type { Site } from '../../../../equations/equation.js';
import type { Source } from '../../../../equations/source.js';
import { surfaceTilt } from '../../../../equations/water.js';
import { imageInWall, isTiedAt } from '../../../../numerics/boundaries/crossing.js';
import { WallSlope } from '../../../../numerics/boundaries/wall-slope.js';
import { forwardFlux, JacobianSplitting, type ForwardFlux } from '../../../../numerics/fluxes/splittings.js';
import { NODE_OFFSETS } from '../../../../storage/grid/layout.js';
import { levelledPressure, LevelledRusanov, stillPressure } from './bed.js';
import type { Lattice } from './lattice.js';

/** Five nodes half a cell apart, with a point in the middle. Along a midpoint's own edge there are only its corners. */
export interface Line {
  /** The kind of the nodes beside the point. */
  readonly next: number;
  readonly isAlongEdge: boolean;
  /** The cells that bury the half of the line behind the point, and ahead of it. */
  readonly solidBehind: number;
  readonly solidAhead: number;
}

/** Differences across one point along one axis, for any splitting, at first order too. Call `select` first. */
export class PointDifferences {
  /** Where the point stands in the lattice. */
  at = 0;
  private line!: Line;
  private readonly indices = new Int32Array(5);
  private readonly result: Float64Array;
  private readonly states: Float64Array;
  private readonly terms: Float64Array;
  private readonly behind: Float64Array;
  private readonly ahead: Float64Array;
  private readonly jacobian: JacobianSplitting;
  private readonly forwardFlux: ForwardFlux;
  private readonly place = new Float64Array(2);
  private readonly lowFlux: LevelledRusanov;
  /** −1 or 1 if that half of the line is inside an obstacle. */
  private solidSide = 0;
  /** The same if it is beyond a boundary. */
  private outerSide = 0;
  /** How far the images in a wall were tilted, with the sign of its outward normal. */
  private tilt = 0;
  private readonly wallSlope: WallSlope;

  constructor(
    private readonly lattice: Lattice,
    private readonly axis: number,
    private readonly source?: Source,
  ) {
    [this.result, this.states, this.terms] = [1, 5, 5].map((count) => new Float64Array(count * lattice.equation.size));
    this.lowFlux = new LevelledRusanov(lattice.equation);
    [this.behind, this.ahead] = [0, 1].map(() => new Float64Array(lattice.equation.size));
    this.jacobian = new JacobianSplitting(lattice.equation);
    this.forwardFlux = forwardFlux(lattice.equation, lattice.design.splitting);
    this.wallSlope = new WallSlope(lattice.equation);
  }

  select(kind: number, line: Line, i: number, j: number): void {
    const { indices, lattice } = this;
    const { isAlongEdge, solidBehind, solidAhead } = line;
    const stride = lattice.strides[this.axis];
    const slot = lattice.slotOf(i, j);
    const solids = lattice.solidsAt(slot);
    indices[2] = kind * lattice.task.slots + slot;
    indices[3] = line.next * lattice.task.slots + slot + (isAlongEdge ? stride : 0);
    indices[1] = indices[3] - stride;
    indices[0] = isAlongEdge ? indices[1] : indices[2] - stride;
    indices[4] = isAlongEdge ? indices[3] : indices[2] + stride;
    this.at = indices[2] * lattice.design.size;
    this.line = line;
    this.solidSide = isAlongEdge
      ? 0
      : (solids & solidBehind) === solidBehind
        ? -1
        : Number((solids & solidAhead) === solidAhead);
    this.tilt = 0;
    this.outerSide = isAlongEdge ? 0 : lattice.boundarySide(this.axis, this.axis === 0 ? i : j);
    this.place[0] = i + NODE_OFFSETS[kind][0] / 2;
    this.place[1] = j + NODE_OFFSETS[kind][1] / 2;
  }

  /** The third-order difference of the flux. */
  high(): Float64Array {
    const { result, terms, axis } = this;
    const { design, equation } = this.lattice;
    const { size } = design;
    const states = this.gatherTilted();
    result.fill(0);
    if (design.splitting === 'jacobian') this.upwindSlopes(states);
    else if (this.line.isAlongEdge) {
      equation.flux(result, 0, states, 3 * size, 1 - axis, axis, this.siteOf(0.5));
      equation.flux(terms, 0, states, size, 1 - axis, axis, this.siteOf(-0.5));
      for (let k = 0; k < size; k++) result[k] -= terms[k];
    } else this.addSplit(states);
    return result;
  }

  /** Call it after `high`, on the whole change of the point. */
  addWallWave(change: Float64Array, o: number): void {
    const { axis, tilt } = this;
    if (tilt !== 0)
      this.wallSlope.addWallWave(change, o, this.lattice.nodes, this.at, 1 - axis, axis, this.siteOf(0), tilt);
  }

  /** Equations (39) to (41). */
  low(): Float64Array {
    const { axis, lowFlux, result } = this;
    const { size } = this.lattice.equation;
    const states = this.gather();
    const reach = this.line.isAlongEdge ? 0.25 : 0.5;
    result.set(lowFlux.between(states, 2 * size, states, 4 * size, 1 - axis, axis, this.siteOf(reach)));
    const ahead = lowFlux.level;
    const back = lowFlux.between(states, 0, states, 2 * size, 1 - axis, axis, this.siteOf(-reach));
    for (let k = 0; k < size; k++) result[k] -= back[k];
    if (this.lattice.design.hasBed) {
      const { equation } = this.lattice;
      result[1 + axis] -=
        levelledPressure(equation, states, 2 * size, ahead) -
        levelledPressure(equation, states, 2 * size, lowFlux.level);
    }
    return result;
  }

  /** The third-order difference of the pressure that still water with the point's surface would have. */
  stillDifference(): number {
    const { equation } = this.lattice;
    const { size, bed } = equation;
    const states = this.gatherTilted();
    const at = (n: number): number => stillPressure(equation, states, 2 * size, states[n * size + bed!]);
    return this.line.isAlongEdge ? at(3) - at(1) : 2 * (at(3) - at(1)) - 0.5 * (at(4) - at(0));
  }

  /** The difference of the solenoidal field that goes with the one of the flux. */
  field(isHigh: boolean): number {
    const { indices, solidSide } = this;
    const { equation, design, nodes } = this.lattice;
    const { size } = equation;
    const k = equation.divergence!.component + this.axis;
    const isTilted = isHigh && design.tiltsImages && (solidSide !== 0 || this.outerSide !== 0);
    const states = isTilted ? this.gatherTilted() : solidSide === 0 ? undefined : this.gather();
    const near = states
      ? states[3 * size + k] - states[size + k]
      : nodes[indices[3] * size + k] - nodes[indices[1] * size + k];
    const far = states ? states[4 * size + k] - states[k] : nodes[indices[4] * size + k] - nodes[indices[0] * size + k];
    return !isHigh ? 0.5 * far : this.line.isAlongEdge ? near : 2 * near - 0.5 * far;
  }

  /** The states of the line in a row. Nodes inside an obstacle give way to the mirror images of those opposite. */
  gather(): Float64Array {
    const { states, indices, axis } = this;
    const { equation, nodes } = this.lattice;
    const { size } = equation;
    const isTied = this.solidSide !== 0 && this.lattice.holdsGas(this.at, axis);
    for (let n = 0; n < 5; n++) {
      if ((n - 2) * this.solidSide > 0)
        imageInWall(equation, states, n * size, nodes, indices[4 - n] * size, 1 - axis, axis, isTied);
      else for (let k = 0; k < size; k++) states[n * size + k] = nodes[indices[n] * size + k];
    }
    return states;
  }

  /** The same for third order, where the images in a wall may continue a slope. */
  private gatherTilted(): Float64Array {
    const states = this.gather();
    const { size, tiltsImages } = this.lattice.design;
    const side = this.solidSide || this.outerSide;
    if (tiltsImages && side !== 0 && this.isMirrored(states))
      this.tilt = side * this.wallSlope.tiltImages(states, 2 * size, side * size, 1 - this.axis, this.axis);
    if (this.outerSide !== 0 && this.lattice.design.riverSides & (1 << (2 * this.axis + Number(this.outerSide > 0))))
      this.continueRiver(states);
    return states;
  }

  /** Beyond an outflow the bed is level, as under a lake. Where a source holds the surface on a slope, it goes on sloping. */
  private continueRiver(states: Float64Array): void {
    const { lattice, axis, terms, outerSide } = this;
    const { size, bed, parameters } = lattice.equation;
    const [own, step] = [2 * size, outerSide * size];
    for (let k = 0; k < size; k++) if (states[own + 2 * step + k] !== states[own + k]) return;
    this.source!.evaluate(terms, 0, states, own, this.siteOf(0));
    const slope = (outerSide * (states[own + bed!] - states[own - 2 * step + bed!])) / lattice.widths[axis];
    const tilt = surfaceTilt(terms[1 + axis] / (parameters.g * states[own]), slope);
    for (let n = 1; n <= 2; n++) {
      const [outer, inner] = [own + n * step + bed!, own - n * step + bed!];
      states[outer] += tilt * (2 * states[own + bed!] - states[inner] - states[outer]);
    }
  }

  /** Only a wall makes the two ends of a line each other's images. */
  private isMirrored(states: Float64Array): boolean {
    const { terms, axis } = this;
    const { equation } = this.lattice;
    const isTied = isTiedAt(equation, states, 2 * equation.size, 1 - axis, axis);
    imageInWall(equation, terms, 0, states, 0, 1 - axis, axis, isTied);
    for (let k = 0; k < equation.size; k++) if (terms[k] !== states[4 * equation.size + k]) return false;
    return true;
  }

  /** The site so many cells along the line. */
  siteOf(cells: number): Site {
    return this.lattice.siteAt(this.place[0] + (1 - this.axis) * cells, this.place[1] + this.axis * cells);
  }

  private upwindSlopes(states: Float64Array): void {
    const { axis, behind, ahead } = this;
    const { size } = this.lattice.equation;
    for (let k = 0; k < size; k++) {
      const own = states[2 * size + k];
      behind[k] = states[k] - own - 4 * (states[size + k] - own);
      ahead[k] = 4 * (states[3 * size + k] - own) - (states[4 * size + k] - own);
      if (this.line.isAlongEdge) behind[k] = ahead[k] = states[3 * size + k] - states[size + k];
    }
    this.jacobian.upwindProduct(this.result, states, 2 * size, behind, ahead, 1 - axis, axis, this.siteOf(0));
  }

  private addSplit(states: Float64Array): void {
    const { axis, terms, result } = this;
    const { design, equation } = this.lattice;
    const { size } = equation;
    let speed = 0;
    for (let n = 0; n < 5 && design.splitting === 'llf'; n++) {
      speed = Math.max(speed, equation.speed(states, n * size, 1 - axis, axis, this.siteOf((n - 2) / 2)));
    }
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let n = 0; n < 3; n++) {
        const from = (2 - direction * n) * size;
        const site = this.siteOf((-direction * n) / 2);
        this.forwardFlux(terms, n * size, states, from, direction * (1 - axis), direction * axis, site, speed);
      }
      for (let k = 0; k < size; k++) result[k] += terms[2 * size + k] - terms[k] - 4 * (terms[size + k] - terms[k]);
    }
  }
}
