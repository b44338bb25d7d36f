import type { NormalFlux } from '../../../equations/equation.js';
import { JacobianSplitting } from '../../../numerics/fluxes/splittings.js';
import { powerLawExponent } from '../../../numerics/limiting/power-law.js';
import type { Lattice } from '../../../storage/line/lattice.js';
import type { LaxFriedrichs } from '../../../storage/line/lax-friedrichs.js';
import type { Speeds } from '../../../storage/line/speeds.js';

/** The slope at the near end of a cell, pointing out of it, times the width. */
export type EndSlope = (far: number, centre: number, near: number) => number;

export const parabolaSlope: EndSlope = (far, centre, near) => far - near - 4 * (centre - near);

const powerLawSlope: EndSlope = (far, centre, near) => {
  const exponent = powerLawExponent(far, (far + 4 * centre + near) / 6, near);
  return exponent === 0 ? parabolaSlope(far, centre, near) : exponent > 1 ? exponent * (near - far) : 0;
};

export const RECONSTRUCTIONS = { parabola: parabolaSlope, 'power-law': powerLawSlope };

/** What the point updates read of a stage. `centres` holds a state for each cell. */
export interface PointInputs {
  readonly lattice: Lattice;
  readonly speeds: Speeds;
  readonly firstOrder: LaxFriedrichs;
  readonly centres: Float64Array;
}

/** The upwind derivative of the flux at a point: Duan, Barsukow and Klingenberg (2024), section 2.2. */
export interface PointUpdate {
  prepare(time: number): void;
  /** Writes ∂F/∂x at `out[0]`, and returns the speed of its dissipation, if it has just one. */
  derivative(out: Float64Array, point: number, time: number): number;
}

/** F± = (F ± αU)/2, with one α for all five nodes of the stencil. */
function laxFriedrichsSplitting({ lattice, speeds, firstOrder, centres }: PointInputs, slope: EndSlope): PointUpdate {
  const { equation, values, width, size } = lattice;
  const { fluxes } = firstOrder;
  const { atNodes } = speeds;
  const centreFluxes = lattice.allocate();
  const centreSpeeds = lattice.allocate(1);
  const outwardSlope = (at: number, step: number, alpha: number): number =>
    slope(
      fluxes[at + 2 * step] + alpha * values[at + 2 * step],
      centreFluxes[at + step] + alpha * centres[at + step],
      fluxes[at] + alpha * values[at],
    );
  return {
    prepare(time) {
      for (let cell = lattice.first - 1; cell <= lattice.last + 1; cell += 2) {
        const site = lattice.siteOf(cell, time);
        equation.flux(centreFluxes, cell * size, centres, cell * size, 1, 0, site);
        centreSpeeds[cell] = Math.max(speeds.of(centres, cell), atNodes[cell - 1], atNodes[cell + 1]);
      }
    },
    derivative(out, point) {
      const alpha = Math.max(centreSpeeds[point - 1], centreSpeeds[point + 1]);
      for (let k = 0, at = point * size; k < size; k++, at++) {
        out[k] =
          0.5 * (outwardSlope(at, -size, alpha) / width[point - 1] - outwardSlope(at, size, -alpha) / width[point + 1]);
      }
      return alpha;
    },
  };
}

function fluxVectorSplitting({ lattice, centres }: PointInputs, slope: EndSlope, forwardFlux: NormalFlux): PointUpdate {
  const { values, width, size } = lattice;
  const [rightward, leftward] = [lattice.allocate(), lattice.allocate()];
  return {
    prepare(time) {
      for (let node = lattice.first - 2; node <= lattice.last + 2; node++) {
        const states = node % 2 === 0 ? values : centres;
        forwardFlux(rightward, node * size, states, node * size, 1, 0, lattice.siteOf(node, time));
        forwardFlux(leftward, node * size, states, node * size, -1, 0, lattice.siteOf(node, time));
      }
    },
    derivative(out, point) {
      for (let k = 0, at = point * size; k < size; k++, at++) {
        out[k] =
          slope(rightward[at - 2 * size], rightward[at - size], rightward[at]) / width[point - 1] +
          slope(leftward[at + 2 * size], leftward[at + size], leftward[at]) / width[point + 1];
      }
      return 0;
    },
  };
}

function jacobianSplitting({ lattice, centres }: PointInputs, slope: EndSlope): PointUpdate {
  const { equation, values, width, size } = lattice;
  const splitting = new JacobianSplitting(equation);
  const [behind, ahead, term] = [0, 1, 2].map(() => new Float64Array(size));
  return {
    prepare() {},
    derivative(out, point, time) {
      const site = lattice.siteOf(point, time);
      for (let k = 0, at = point * size; k < size; k++, at++) {
        behind[k] = slope(values[at - 2 * size], centres[at - size], values[at]) / width[point - 1];
        ahead[k] = -slope(values[at + 2 * size], centres[at + size], values[at]) / width[point + 1];
      }
      splitting.upwindProduct(out, values, point * size, behind, ahead, 1, 0, site);
      equation.fluxDivergence?.(term, 0, values, point * size, site);
      for (let k = 0; k < size; k++) out[k] += term[k];
      return 0;
    },
  };
}

export function pointUpdate(splitting: string, inputs: PointInputs, slope: EndSlope): PointUpdate {
  if (splitting === 'llf') return laxFriedrichsSplitting(inputs, slope);
  if (splitting === 'jacobian') return jacobianSplitting(inputs, slope);
  return fluxVectorSplitting(inputs, slope, inputs.lattice.equation.splittings![splitting].forwardFlux);
}
