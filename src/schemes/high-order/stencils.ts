import type { Unknown } from '../../storage/grid/grid-layout.js';
import type { Place } from '../../storage/grid/layout.js';
import { momentFactor, monomial, monomialSlope, type Element } from './element.js';

/** The constant tables of the scheme on the unit cell, which both back ends read. */

export interface Term extends Unknown {
  readonly weight: number;
}

/** A weighted sum of unknowns around a cell. */
export type Stencil = readonly Term[];

/** The slopes on either side of a point, along one axis. Along an edge there is only one. */
export interface Slopes {
  readonly behind: Stencil;
  readonly ahead?: Stencil;
}

export interface PointRule extends Place {
  readonly slot: number;
  readonly slopes: readonly [Slopes, Slopes];
}

/** A quadrature point of the weak form (36). Each list has a weight per moment. */
export interface Sample extends Place {
  readonly value: Stencil;
  /** Of the flux along each axis, in the moment's rate times the cell's width. */
  readonly fluxWeights: readonly [readonly number[], readonly number[]];
}

export interface InnerSample extends Sample {
  readonly slopes: readonly [Stencil, Stencil];
  readonly sourceWeights: readonly number[];
}

/** Inverting the element's matrix leaves noise up to this size where a weight is 0 or 1. */
const NOISE = 1e-10;

function stencil({ unknowns }: Element, weights: readonly number[], shift: readonly number[] = [0, 0]): Stencil {
  const terms = unknowns.map(({ di, dj, slot }, u) => ({
    di: di + shift[0],
    dj: dj + shift[1],
    slot,
    weight: Math.abs(weights[u] - 1) < NOISE ? 1 : weights[u],
  }));
  return terms.filter(({ weight }) => Math.abs(weight) > NOISE);
}

/** The one-sided derivatives (30) to (32) at each point that a cell owns. */
export function pointRules(element: Element): PointRule[] {
  return element.points.map((place, point) => {
    const along = (axis: number): Slopes => {
      const behind = stencil(element, element.slopes(place, axis));
      if ((axis === 0 ? place.x : place.y) < 1) return { behind };
      const shift = [1 - axis, axis];
      const seenFromAhead = { x: place.x - shift[0], y: place.y - shift[1] };
      return { behind, ahead: stencil(element, element.slopes(seenFromAhead, axis), shift) };
    };
    return { ...place, slot: element.moments.length + point, slopes: [along(0), along(1)] };
  });
}

/** The samples on the edges across each axis: first those at 0, then those opposite them at 1. */
export function edgeSamples(element: Element, axis: number): Sample[] {
  const { nodes, weights } = element.rule;
  return [0, 1].flatMap((end) =>
    nodes.map((node, k): Sample => {
      const place = axis === 0 ? { x: end, y: node } : { x: node, y: end };
      const inflow = element.moments.map(
        (moment) => (1 - 2 * end) * weights[k] * momentFactor(moment) * monomial(moment, place),
      );
      const none = inflow.map(() => 0);
      const value = stencil(element, element.values(place));
      return { ...place, value, fluxWeights: axis === 0 ? [inflow, none] : [none, inflow] };
    }),
  );
}

export function innerSamples(element: Element): InnerSample[] {
  const { nodes, weights } = element.rule;
  return nodes.flatMap((y, b) =>
    nodes.map((x, a): InnerSample => {
      const place = { x, y };
      const shares = element.moments.map((moment) => weights[a] * weights[b] * momentFactor(moment));
      const fluxWeights = (axis: number): number[] =>
        element.moments.map((moment, m) => shares[m] * monomialSlope(moment, place, axis));
      return {
        ...place,
        value: stencil(element, element.values(place)),
        slopes: [stencil(element, element.slopes(place, 0)), stencil(element, element.slopes(place, 1))],
        fluxWeights: [fluxWeights(0), fluxWeights(1)],
        sourceWeights: element.moments.map((moment, m) => shares[m] * monomial(moment, place)),
      };
    }),
  );
}
