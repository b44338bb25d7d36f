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

/**
 * Writes the reads of a kernel around `cell`. Each unknown is read once, just before its first use, which keeps few of
 * them in registers. Sums are taken of the differences to the cell's corner, so that a constant has no slope in f32.
 */
export class Gather {
  private readonly declared = new Set<string>();
  private pending: string[] = [];
  private readonly corner: Unknown;

  constructor(
    private readonly element: Element,
    private readonly read: (index: string) => string,
  ) {
    this.corner = { di: 0, dj: 0, slot: element.moments.length };
  }

  /** `code`, after the declarations of all that was asked for since the last call. */
  declareFor(code: string): string {
    const lines = this.pending;
    this.pending = [];
    return [...lines, code].join('\n');
  }

  value(unknown: Unknown = this.corner): string {
    const { di, dj, slot } = unknown;
    return this.declare(`value${nameOf(unknown)}`, this.read(`indexOf(cell + vec2i(${di}, ${dj}), ${slot})`));
  }

  /** What an unknown has beyond the constant that equals the corner value. */
  excess(unknown: Unknown): string {
    if (this.element.measure(unknown, [0, 0]) === 0) return this.value(unknown);
    return this.declare(`excess${nameOf(unknown)}`, `${this.value(unknown)} - ${this.value()}`);
  }

  /** A stencil applied to the excesses. */
  sum(stencil: Stencil): string {
    const others = stencil.filter((term) => nameOf(term) !== nameOf(this.corner));
    return weightedSum(others.map((term) => [term.weight, this.excess(term)]));
  }

  /** A value on an edge, from that edge's points alone, so that the cells on both sides get the same. */
  edgeValue([first, ...others]: Stencil): string {
    const anchor = this.value(first);
    if (others.length === 0) return anchor;
    return `${anchor} + ${weightedSum(others.map((term) => [term.weight, `(${this.value(term)} - ${anchor})`]))}`;
  }

  private declare(name: string, expression: string): string {
    if (!this.declared.has(name)) this.pending.push(`let ${name} = ${expression};`);
    this.declared.add(name);
    return name;
  }
}
