/**
 * Linear combinations of the unknowns of a periodic line, in which points and averages stand in turn: an offset of one
 * leads from a point to the cell on its right. Level 0 is the start of a step and level 1 its end.
 */
export interface Term {
  readonly level: number;
  readonly offset: number;
  readonly weight: number;
}

export type Form = readonly Term[];

/** One form about each point, and one about each average. A step is a pair of forms that it makes zero. */
export type Stencil = readonly [point: Form, average: Form];

export const unknown = (level: number, offset: number = 0): Form => [{ level, offset, weight: 1 }];

/** Weights for consecutive offsets, from `first` on. */
export function run(level: number, first: number, weights: readonly number[]): Form {
  return weights.map((weight, k) => ({ level, offset: first + k, weight })).filter(({ weight }) => weight !== 0);
}

export function shift(form: Form, by: number): Form {
  return form.map((term) => ({ ...term, offset: term.offset + by }));
}

/** The sum of forms, each times its factor. */
export function combine(...parts: readonly (readonly [factor: number, form: Form])[]): Form {
  const terms = new Map<string, Term>();
  for (const [factor, form] of parts) {
    for (const { level, offset, weight } of form) {
      const key = `${level} ${offset}`;
      terms.set(key, { level, offset, weight: (terms.get(key)?.weight ?? 0) + factor * weight });
    }
  }
  return [...terms.values()].filter(({ weight }) => weight !== 0);
}

/** The step for a wave that runs the other way. */
export function mirror([point, average]: Stencil): Stencil {
  const reflect = (form: Form): Form => form.map((term) => ({ ...term, offset: -term.offset }));
  return [reflect(point), reflect(average)];
}

/** The conservative update of an average, given the mean over the step of the value at a point. */
export function averageUpdate(meanAtFace: Form, courant: number): Form {
  return combine([1, unknown(1)], [-1, unknown(0)], [courant, shift(meanAtFace, 1)], [-courant, shift(meanAtFace, -1)]);
}

const AVERAGE_ROW = run(0, -1, [-1, 0, 1]);

/** Δx·∂/∂x in semi-discrete Active Flux: D₋ for waves that run right, D₊ for those that run left, and their mean. */
export const DERIVATIVES = {
  minus: [run(0, -2, [2, -6, 4]), AVERAGE_ROW],
  plus: [run(0, 0, [-4, 6, -2]), AVERAGE_ROW],
  central: [run(0, -2, [1, -3, 0, 3, -1]), AVERAGE_ROW],
} as const satisfies Record<string, Stencil>;

/** Writes `factor` times the level-0 part of a stencil, applied to the first `count` of `values`. */
export function applyStencil(
  out: Float64Array,
  stencil: Stencil,
  values: Float64Array,
  count: number,
  factor: number,
): void {
  out.fill(0, 0, count);
  for (let kind = 0; kind < 2; kind++) {
    for (const { level, offset, weight } of stencil[kind]) {
      if (level !== 0) continue;
      let from = (((kind + offset) % count) + count) % count;
      for (let node = kind; node < count; node += 2, from += 2) {
        if (from >= count) from -= count;
        out[node] += weight * values[from];
      }
    }
  }
  for (let node = 0; node < count; node++) out[node] *= factor;
}
