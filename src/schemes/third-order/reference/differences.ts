import type { Site } from '../../../equations/equation.js';
import { LowFlux } from '../../low-flux.js';
import type { Lattice } from './lattice.js';

/**
 * Differences of the flux across a point, along one axis: Duan et al. (2024), equations (22), (23) and (39) to (41).
 * Call `select` first. The five nodes of the line lie half a cell apart, with the point in the middle.
 */
export class PointDifferences {
  /** The difference of the solenoidal field that goes with the last one of the flux. */
  field = 0;
  private readonly indices = new Int32Array(5);
  private readonly states: Float64Array;
  private readonly terms: Float64Array;
  private readonly speeds = new Float64Array(4);
  private readonly factors = new Float64Array(4);
  private readonly place = new Float64Array(2);
  private readonly lowFlux: LowFlux;
  private axis = 0;
  private isAlongEdge = false;
  /** −1 or 1 if that half of the line is inside an obstacle. */
  private solidSide = 0;

  constructor(private readonly lattice: Lattice) {
    this.states = new Float64Array(5 * lattice.equation.size);
    this.terms = new Float64Array(6 * lattice.equation.size);
    this.lowFlux = new LowFlux(lattice.equation);
  }

  /** `ahead` is the next node along the axis. Along a midpoint's own edge the line holds only the two corners. */
  select(
    node: number,
    ahead: number,
    axis: number,
    isAlongEdge: boolean,
    solidSide: number,
    i: number,
    j: number,
  ): void {
    const { indices } = this;
    const stride = this.lattice.strides[axis];
    indices[1] = ahead - stride;
    indices[2] = node;
    indices[3] = ahead;
    indices[0] = isAlongEdge ? ahead - stride : node - stride;
    indices[4] = isAlongEdge ? ahead : node + stride;
    this.axis = axis;
    this.isAlongEdge = isAlongEdge;
    this.solidSide = solidSide;
    this.place[0] = i;
    this.place[1] = j;
  }

  /** Writes the third-order difference. */
  high(out: Float64Array): void {
    const { lattice, indices, axis } = this;
    const { design, equation } = lattice;
    const isStored =
      design.splitting === 'llf' ? this.solidSide === 0 : this.isAlongEdge && design.splitting !== 'jacobian';
    if (isStored) return this.laxFriedrichs(out, lattice.nodes, lattice.fluxes[axis], indices, this.storedSpeed());
    const states = this.gather();
    if (design.splitting === 'jacobian') return this.jacobian(out, states);
    if (design.splitting !== 'llf') return this.split(out, states);
    let speed = 0;
    for (let n = 0; n < 5; n++) {
      const site = this.siteOf((n - 2) / 2);
      equation.flux(this.terms, n * design.size, states, n * design.size, 1 - axis, axis, site);
      speed = Math.max(speed, equation.speed(states, n * design.size, 1 - axis, axis, site));
    }
    this.laxFriedrichs(out, states, this.terms, IN_ORDER, speed);
  }

  /** Writes the first-order difference. */
  low(out: Float64Array): void {
    const { axis, lowFlux } = this;
    const { size, divergence } = this.lattice.equation;
    const states = this.gather();
    const reach = this.isAlongEdge ? 0.25 : 0.5;
    out.set(lowFlux.between(states, 2 * size, states, 4 * size, 1 - axis, axis, this.siteOf(reach)));
    const back = lowFlux.between(states, 0, states, 2 * size, 1 - axis, axis, this.siteOf(-reach));
    for (let k = 0; k < size; k++) out[k] -= back[k];
    if (divergence)
      this.field = 0.5 * (states[4 * size + divergence.component + axis] - states[divergence.component + axis]);
  }

  /** The states of the line in a row. Nodes inside an obstacle give way to the mirror images of those opposite. */
  gather(): Float64Array {
    const { states, indices, axis } = this;
    const { equation, nodes } = this.lattice;
    const { size } = equation;
    for (let n = 0; n < 5; n++) {
      if ((n - 2) * this.solidSide > 0) equation.mirror(states, n * size, nodes, indices[4 - n] * size, 1 - axis, axis);
      else for (let k = 0; k < size; k++) states[n * size + k] = nodes[indices[n] * size + k];
    }
    return states;
  }

  private siteOf(cells: number): Site {
    return this.lattice.siteAt(this.place[0] + (1 - this.axis) * cells, this.place[1] + this.axis * cells);
  }

  private storedSpeed(): number {
    const speeds = this.lattice.speeds[this.axis];
    let speed = 0;
    for (let n = 0; n < 5 && !this.isAlongEdge; n++)
      if (speeds[this.indices[n]] > speed) speed = speeds[this.indices[n]];
    return speed;
  }

  private laxFriedrichs(
    out: Float64Array,
    states: Float64Array,
    fluxes: Float64Array,
    at: Int32Array,
    speed: number,
  ): void {
    const { size, divergence } = this.lattice.equation;
    const farBack = at[0] * size;
    const back = at[1] * size;
    const own = at[2] * size;
    const ahead = at[3] * size;
    const farAhead = at[4] * size;
    if (this.isAlongEdge) for (let k = 0; k < size; k++) out[k] = fluxes[ahead + k] - fluxes[back + k];
    else {
      for (let k = 0; k < size; k++) {
        const central = 2 * (fluxes[ahead + k] - fluxes[back + k]) - 0.5 * (fluxes[farAhead + k] - fluxes[farBack + k]);
        const twice = 2 * states[own + k];
        const roughness =
          states[farBack + k] + states[farAhead + k] - twice - 4 * (states[back + k] + states[ahead + k] - twice);
        out[k] = central + 0.5 * speed * roughness;
      }
    }
    if (!divergence) return;
    const field = divergence.component + this.axis;
    const near = states[ahead + field] - states[back + field];
    this.field = this.isAlongEdge ? near : 2 * near - 0.5 * (states[farAhead + field] - states[farBack + field]);
  }

  private jacobian(out: Float64Array, states: Float64Array): void {
    const { axis, speeds, factors, terms } = this;
    const { size, waves } = this.lattice.equation;
    waves!.speeds(speeds, states, 2 * size, 1 - axis, axis, this.siteOf(0));
    out.fill(0);
    // Waves that move forwards take their slope from behind, and the others from ahead.
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let k = 0; k < size; k++) {
        const own = states[2 * size + k];
        const upwind = states[(2 - 2 * direction) * size + k] - own - 4 * (states[(2 - direction) * size + k] - own);
        terms[k] = this.isAlongEdge ? states[3 * size + k] - states[size + k] : direction * upwind;
      }
      for (let k = 0; k < 4; k++) factors[k] = speeds[k] * direction > 0 ? speeds[k] : 0;
      waves!.scale(terms, size, states, 2 * size, terms, 0, 1 - axis, axis, factors);
      for (let k = 0; k < size; k++) out[k] += terms[size + k];
    }
  }

  private split(out: Float64Array, states: Float64Array): void {
    const { axis, terms } = this;
    const { design, equation } = this.lattice;
    const { size } = equation;
    const { forwardFlux } = equation.splittings![design.splitting];
    out.fill(0);
    for (let direction = -1; direction <= 1; direction += 2) {
      for (let n = 0; n < 3; n++) {
        const site = this.siteOf((-direction * n) / 2);
        forwardFlux(
          terms,
          n * size,
          states,
          (2 - direction * n) * size,
          direction * (1 - axis),
          direction * axis,
          site,
        );
      }
      for (let k = 0; k < size; k++) out[k] += terms[2 * size + k] - terms[k] - 4 * (terms[size + k] - terms[k]);
    }
  }
}

const IN_ORDER = Int32Array.of(0, 1, 2, 3, 4);
