import type { Equation, Site } from '../../equations/equation.js';

/** The change of velocity over a cell, in sound speeds, at which the Rusanov dissipation sets in and is complete. */
export const JUMP_RAMP = { from: 0.05, to: 0.45 } as const;

/** A fluid or a scalar law has a velocity whose divergence shows its jumps. */
export const hasJumpSensor = ({ senseFlow, size }: Equation): boolean => senseFlow !== undefined || size === 1;

const ONE = Float64Array.of(1);

/**
 * Finds the corners of the global-flux scheme that lie in a shock or an unresolved fan. Vortices, shear layers and lakes
 * at rest have no divergence, so it leaves them alone. Its twin is in shaders/schemes/cell-centred/global-flux.wgsl.ts.
 */
export class JumpSensor {
  /** The largest wave speed around the corner that was sensed last. */
  fastest = 0;
  private readonly flow = new Float64Array(4);

  /** `around` holds the offsets of a corner's cells from the first: bit 0 of the index means east, bit 1 north. */
  constructor(
    private readonly equation: Equation,
    private readonly around: readonly number[],
    private readonly strength: number,
  ) {}

  /** The share of the Rusanov dissipation at a corner, from 0 to 1. `weights` are Δ/(2Δx) and Δ/(2Δy). */
  share(state: Float64Array, first: number, weights: readonly number[], site: Site): number {
    const { equation, flow } = this;
    let [divergence, sound] = [0, 0];
    this.fastest = 0;
    for (let k = 0; k < 4; k++) {
      const at = first + this.around[k];
      if (equation.senseFlow) equation.senseFlow(flow, state, at);
      else
        for (let axis = 0; axis < 2; axis++)
          equation.jacobianProduct!(flow, 1 + axis, state, at, ONE, 0, 1 - axis, axis, site);
      divergence += (k & 1 ? 1 : -1) * weights[0] * flow[1] + (k & 2 ? 1 : -1) * weights[1] * flow[2];
      sound += 0.25 * Math.sqrt(flow[3]);
      this.fastest = Math.max(this.fastest, Math.sqrt(flow[1] * flow[1] + flow[2] * flow[2]) + Math.sqrt(flow[3]));
    }
    const jump = (this.strength * Math.abs(divergence)) / Math.max(equation.senseFlow ? sound : this.fastest, 1e-30);
    return Math.min(Math.max((jump - JUMP_RAMP.from) / (JUMP_RAMP.to - JUMP_RAMP.from), 0), 1);
  }
}
