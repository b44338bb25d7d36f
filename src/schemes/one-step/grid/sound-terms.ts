import { gradientWeight, meanWeight, polarWeight, quadrantMoment } from '../spherical-means.js';

/**
 * Along one axis, the reconstruction about a node is Σ (even_a + sign(x)·odd_a)·|x|^a, with x in cell widths. These
 * are its parts: the value, even_1, even_2, odd_1 and odd_2.
 */
export const PARTS = 5;
const part = (degree: number, isOdd: boolean): number => (isOdd ? 2 + degree : degree);

/** In the middle of a cell there is no kink, so even_1 and odd_2 vanish. */
const isPresent = (degree: number, isOdd: boolean, isMiddle: boolean): boolean =>
  isMiddle ? degree % 2 === Number(isOdd) : degree > 0 || !isOdd;

export const SOUND_DEGREES = 4;

/** Variable `target` of (p, u, v) gains weight·ν^degree times a part of variable `source`, where ν = c·τ/Δx. */
export interface SoundTerm {
  readonly target: number;
  readonly source: number;
  readonly partX: number;
  readonly partY: number;
  readonly degree: number;
  readonly weight: number;
}

/** What the monomial |x|^a·|y|^b of a source adds to a target, over the four quadrants. */
function quadrantWeight(isExact: boolean, target: number, source: number, a: number, b: number): number {
  const k = a + b;
  if (target === source && (target === 0 || !isExact)) return 4 * meanWeight(k) * quadrantMoment(a, b);
  if (target === 0 || source === 0) {
    const [along, across] = target + source === 1 ? [a, b] : [b, a];
    return along === 0 ? 0 : -4 * gradientWeight(k) * along * quadrantMoment(along - 1, across);
  }
  if (!isExact) return 0;
  // Barsukow, Hohm, Klingenberg and Roe, (2.17), which holds with vorticity.
  const cosines = Number(target === 1) + Number(source === 1);
  const projected = (k + 3) * polarWeight(k + 2) * quadrantMoment(a + cosines, b + 2 - cosines);
  const whole = target === source ? polarWeight(k) * quadrantMoment(a, b) : 0;
  return ((4 * (k + 1)) / k) * (projected - whole);
}

/**
 * The change of (p, u, v) at a node of one kind, by the exact operator or by that of Eymann and Roe. `kind` is 1 for
 * the middle of a cell along x, plus 2 for the middle along y; `aspect` is Δx/Δy.
 */
export function soundTerms(isExact: boolean, kind: number, aspect: number): SoundTerm[] {
  const terms: SoundTerm[] = [];
  for (let pair = 0; pair < 9; pair++) {
    const [target, source] = [Math.floor(pair / 3), pair % 3];
    const [isOddX, isOddY] = [1, 2].map((velocity) => (target === velocity) !== (source === velocity));
    for (let monomial = 1; monomial < 9; monomial++) {
      const [a, b] = [Math.floor(monomial / 3), monomial % 3];
      if (!isPresent(a, isOddX, kind % 2 === 1) || !isPresent(b, isOddY, kind >= 2)) continue;
      const weight = quadrantWeight(isExact, target, source, a, b);
      if (Math.abs(weight) < 1e-12) continue;
      const [partX, partY] = [part(a, isOddX), part(b, isOddY)];
      terms.push({ target, source, partX, partY, degree: a + b, weight: weight * aspect ** b });
    }
  }
  return terms;
}

/** The terms of each kind of node. */
export const soundTable = (isExact: boolean, aspect: number): SoundTerm[][] =>
  [0, 1, 2, 3].map((kind) => soundTerms(isExact, kind, aspect));
