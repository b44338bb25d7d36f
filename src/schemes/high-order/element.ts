import { applyMatrix, inverse, transpose, type Matrix } from '../../math/matrix.js';
import { gauss, SIMPSON, type Quadrature } from '../../math/quadrature.js';
import type { Unknown } from '../../storage/grid/grid-layout.js';
import type { Place } from '../../storage/grid/layout.js';

export const ELEMENT_KINDS = ['minimal', 'tensor'] as const;
export type ElementKind = (typeof ELEMENT_KINDS)[number];

/** The exponents of X = 2x − 1 and Y = 2y − 1 in a monomial on the unit cell. */
export type Powers = readonly [number, number];

function powersWhere(most: number, isKept: (k: number, l: number) => boolean): Powers[] {
  const range = Array.from({ length: most + 1 }, (_, k) => k);
  return range.flatMap((l) => range.filter((k) => isKept(k, l)).map((k): Powers => [k, l]));
}

const power = (x: number, k: number): number => (2 * x - 1) ** k;
const powerSlope = (x: number, k: number): number => (k === 0 ? 0 : 2 * k * power(x, k - 1));
const powerMean = (k: number): number => (k % 2 === 0 ? 1 / (k + 1) : 0);

export const monomial = ([k, l]: Powers, { x, y }: Place): number => power(x, k) * power(y, l);

export function monomialSlope([k, l]: Powers, { x, y }: Place, axis: number): number {
  return axis === 0 ? powerSlope(x, k) * power(y, l) : power(x, k) * powerSlope(y, l);
}

/** A moment is this factor times the mean of its monomial times the solution: Barsukow et al. (2025), (12). */
export const momentFactor = ([k, l]: Powers): number => (k + 1) * (l + 1);

/**
 * The finite element of Barsukow, Chandrashekar, Klingenberg and Lechner (2025), §3, on the unit cell. A cell owns, slot
 * by slot, its moments (the average first), its upper right corner, and the points on its right and on its top edge.
 */
export class Element {
  readonly degree: number;
  readonly moments: readonly Powers[];
  /** The points that a cell owns; the first has the slot `moments.length`. */
  readonly points: readonly Place[];
  readonly slots: number;
  /** The places of the points along an edge, with both ends. */
  readonly edgeNodes: readonly number[];
  /** All that a cell's polynomial depends on. */
  readonly unknowns: readonly Unknown[];
  /** The rule for the integrals of the weak form, per direction. */
  readonly rule: Quadrature;
  readonly monomials: readonly Powers[];
  /** Row u holds the coefficients of the monomials in the shape function of unknown u. */
  readonly shapes: Matrix;

  /** Any `innerNodes` but Gauss's make the scheme unstable above order 3 (§4). */
  constructor(order: number, kind: ElementKind, innerNodes: readonly number[] = gauss(order - 2).nodes) {
    const degree = (this.degree = order - 1);
    const isTensor = kind === 'tensor';
    // The spaces (20) and (21).
    this.moments = powersWhere(degree - 2, (k, l) => isTensor || k + l <= Math.max(0, degree - 4));
    this.monomials = powersWhere(
      degree,
      (k, l) => isTensor || k + l <= degree || Math.min(k, l) === 1 || (k === 2 && l === 2),
    );
    this.edgeNodes = [0, ...innerNodes, 1];
    this.points = [{ x: 1, y: 1 }, ...innerNodes.map((y) => ({ x: 1, y })), ...innerNodes.map((x) => ({ x, y: 1 }))];
    this.slots = this.moments.length + this.points.length;
    this.rule = degree === 2 ? SIMPSON : gauss(isTensor ? degree : degree - 1);

    const unknowns: Unknown[] = this.moments.map((_, slot) => ({ di: 0, dj: 0, slot }));
    this.points.forEach(({ x, y }, point) => {
      for (const dj of y === 1 ? [-1, 0] : [0]) {
        for (const di of x === 1 ? [-1, 0] : [0]) unknowns.push({ di, dj, slot: this.moments.length + point });
      }
    });
    this.unknowns = unknowns;
    this.shapes = transpose(inverse(unknowns.map((one) => this.monomials.map((powers) => this.measure(one, powers)))));
  }

  /** The value that an unknown has for a monomial. */
  measure({ di, dj, slot }: Unknown, [k, l]: Powers): number {
    const moment = this.moments[slot];
    if (moment) return momentFactor(moment) * powerMean(k + moment[0]) * powerMean(l + moment[1]);
    const { x, y } = this.points[slot - this.moments.length];
    return monomial([k, l], { x: x + di, y: y + dj });
  }

  /** The weights of the unknowns in the polynomial's value. */
  values(place: Place): number[] {
    return applyMatrix(
      this.shapes,
      this.monomials.map((powers) => monomial(powers, place)),
    );
  }

  /** The weights of the unknowns in the polynomial's slope along an axis. */
  slopes(place: Place, axis: number): number[] {
    return applyMatrix(
      this.shapes,
      this.monomials.map((powers) => monomialSlope(powers, place, axis)),
    );
  }
}
