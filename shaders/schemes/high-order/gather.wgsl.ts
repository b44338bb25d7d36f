import { group } from 'd3-array';
import type { Element } from '../../../src/schemes/high-order/element.js';
import type { Stencil } from '../../../src/schemes/high-order/stencils.js';
import type { Unknown } from '../../../src/storage/grid/grid-layout.js';
import { float } from '../../template.js';

// Stencils are written out: loops over tables of weights need scratch memory on a GPU, and slow SwiftShader fourfold.

/** Such as `NorthWest3`, for slot 3 of that neighbour. */
const nameOf = ({ di, dj, slot }: Unknown): string =>
  `${['South', '', 'North'][dj + 1]}${['West', '', 'East'][di + 1]}${slot}`;

/** WGSL for a sum of values with constant weights. */
export function weightedSum(terms: readonly (readonly [weight: number, value: string])[], zero = 'State()'): string {
  const kept = terms.filter(([weight]) => Math.abs(weight) > 1e-10);
  return kept.length > 0 ? `(${kept.map(([weight, value]) => `${float(weight)} * ${value}`).join(' + ')})` : zero;
}

/** A batch holds sums of so many floats at most. */
const FLOATS_PER_BATCH = 56;

/** Cuts a list into as few even batches as fit the registers, when each item and all of them together take so many floats. */
export function inBatches<T>(items: readonly T[], floatsEach: number, floatsShared = 0): T[][] {
  const most = Math.max(Math.floor((FLOATS_PER_BATCH - floatsShared / 2) / floatsEach), 1);
  const count = Math.ceil(items.length / most);
  const cutAt = (batch: number): number => Math.ceil((batch * items.length) / count);
  return Array.from({ length: count }, (_, batch) => items.slice(cutAt(batch), cutAt(batch + 1)));
}

/**
 * Writes the reads of a kernel around `cell`. Sums are taken of the differences to the cell's corner, so that a constant
 * has no slope in f32.
 */
export class Gather {
  private readonly declared = new Set<string>();
  private pending: string[] = [];
  private readonly corner: Unknown;
  private batch = 0;
  private sumCount = 0;

  /**
   * A software driver pays for each read, and gets one per unknown. Hardware has them in its cache, and no registers to
   * keep them in: with `rereads`, each batch reads anew.
   */
  constructor(
    private readonly element: Element,
    private readonly read: (index: string) => string,
    private readonly rereads = false,
  ) {
    this.corner = { di: 0, dj: 0, slot: element.moments.length };
  }

  beginBatch(): void {
    if (!this.rereads) return;
    this.batch++;
    // A compiler would merge the reads of all batches, but cannot know that weights.zero is zero.
    this.pending.push(`let cell${this.batch} = cell + vec2i(${this.batch} * weights.zero, 0);`);
  }

  /** `code`, after the declarations of all that was asked for since the last call. */
  declareFor(code: string): string {
    const lines = this.pending;
    this.pending = [];
    return [...lines, code].join('\n');
  }

  value(unknown: Unknown = this.corner): string {
    const { di, dj, slot } = unknown;
    return this.declare(
      `value${nameOf(unknown)}`,
      this.read(`indexOf(cell${this.batch || ''} + vec2i(${di}, ${dj}), ${slot})`),
    );
  }

  /** What an unknown has beyond the constant that equals the corner value. */
  excess(unknown: Unknown): string {
    if (this.element.measure(unknown, [0, 0]) === 0) return this.value(unknown);
    return this.declare(`excess${nameOf(unknown)}`, `${this.value(unknown)} - ${this.value()}`);
  }

  /** Stencils applied to the excesses. With `rereads` each unknown goes into all sums as it is read, and is then dropped. */
  sums(stencils: readonly Stencil[]): Map<Stencil, string> {
    const others = (stencil: Stencil): Stencil => stencil.filter((term) => nameOf(term) !== nameOf(this.corner));
    const sumOf = (stencil: Stencil): string =>
      weightedSum(others(stencil).map((term) => [term.weight, this.excess(term)]));
    if (!this.rereads) return new Map(stencils.map((stencil) => [stencil, sumOf(stencil)]));
    const names = new Map(stencils.map((stencil) => [stencil, `sum${this.sumCount++}`]));
    for (const name of names.values()) this.pending.push(`var ${name} = State();`);
    const terms = [...names].flatMap(([stencil, name]) => others(stencil).map((term) => ({ ...term, name })));
    for (const ofUnknown of group(terms, nameOf).values()) {
      const excess = this.excess(ofUnknown[0]);
      for (const { name, weight } of ofUnknown) this.pending.push(`${name} += ${float(weight)} * ${excess};`);
    }
    return names;
  }

  /** A value on an edge, from that edge's points alone, so that the cells on both sides get the same. */
  edgeValue([first, ...others]: Stencil): string {
    const anchor = this.value(first);
    if (others.length === 0) return anchor;
    return `${anchor} + ${weightedSum(others.map((term) => [term.weight, `(${this.value(term)} - ${anchor})`]))}`;
  }

  private declare(stem: string, expression: string): string {
    const name = this.batch > 0 ? `${stem}InBatch${this.batch}` : stem;
    if (!this.declared.has(name)) this.pending.push(`let ${name} = ${expression};`);
    this.declared.add(name);
    return name;
  }
}
