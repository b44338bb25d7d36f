import type { Element } from '../../../src/schemes/high-order/element.js';
import type { Stencil } from '../../../src/schemes/high-order/stencils.js';
import type { Unknown } from '../../../src/storage/grid/uniform/layout.js';
import { float } from '../../template.js';

const cellName = ({ di, dj }: Unknown): string => `${['South', '', 'North'][dj + 1]}${['West', '', 'East'][di + 1]}`;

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

  index(unknown: Unknown): string {
    const first = this.declare(`at${cellName(unknown)}`, `indexOf(cell + vec2i(${unknown.di}, ${unknown.dj}), 0)`);
    return `${first} + ${unknown.slot}u * u32(rowWidth())`;
  }

  value(unknown: Unknown = this.corner): string {
    return this.declare(`value${cellName(unknown)}${unknown.slot}`, this.read(this.index(unknown)));
  }

  /** What an unknown has beyond the constant that equals the corner value. */
  excess(unknown: Unknown): string {
    if (this.element.measure(unknown, [0, 0]) === 0) return this.value(unknown);
    return this.declare(`excess${cellName(unknown)}${unknown.slot}`, `${this.value(unknown)} - ${this.value()}`);
  }

  /** A stencil applied to the excesses, or to one scalar of each. */
  sum(stencil: Stencil, scalar?: (state: string) => string): string {
    const others = stencil.filter(({ di, dj, slot }) => di !== 0 || dj !== 0 || slot !== this.corner.slot);
    const terms = others.map((term) => [term.weight, scalar?.(this.excess(term)) ?? this.excess(term)] as const);
    return weightedSum(terms, scalar ? '0f' : undefined);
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
