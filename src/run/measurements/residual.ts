import type { Piece } from '../../solver/piece.js';
import type { SavedTable } from './table.js';

/** The conserved cell averages, by the place of their piece. */
type Flow = Map<string, Float64Array>;

/** A stretch has at least so many looks, and is this share of the run so far. */
export const STRETCH = { looks: 4, share: 0.1 };
/** A flow flickers if its changes keep this share of their rate from stretch to stretch. */
const PERSISTENCE = 0.8;
/** And if it is within this share of its own variation from its mean, by what stirs it. A vortex street is far beyond. */
export const FLICKER_SIZES = { limiter: 0.03, rounding: 1e-3 };

/** What the solver tells at a look. */
export interface Circumstances {
  readonly time: number;
  /** A change below this share of the state counts as none. */
  readonly negligible: number;
  readonly isSinglePrecision: boolean;
  readonly limitedCellSteps: number;
}

const START = {
  looks: 0,
  time: 0,
  /** Rates of change: since the look before, the largest of those, and that of the mean flow if the flow flickers. */
  rate: 0,
  largest: 0,
  drift: Infinity,
  /** The present stretch: its looks, and their mean time and rate. Then those of the stretch before. */
  stretchLooks: 0,
  meanTime: 0,
  meanRate: 0,
  formerTime: 0,
  formerRate: Infinity,
  /** At the end of that one: the distance from its mean over the variation, and the limited cell-steps. */
  size: 0,
  limited: 0,
};

const SAVED = 'residual/';

/** The mean size of the difference, over the pieces that both have. On an adaptive grid there may be none. */
function distance(a: Flow, b: Flow): number {
  let [sum, count] = [0, 0];
  for (const [key, values] of a) {
    const others = b.get(key);
    if (!others) continue;
    for (let k = 0; k < values.length; k++) sum += Math.abs(values[k] - others[k]);
    count += values.length;
  }
  return sum / count;
}

/** The mean of a term over all numbers of a flow. */
function meanOf(flow: Flow, term: (value: number, index: number) => number): number {
  let [sum, count] = [0, 0];
  for (const values of flow.values()) {
    for (let k = 0; k < values.length; k++) sum += term(values[k], k);
    count += values.length;
  }
  return sum / count;
}

/** The distance of a flow from its own mean state. */
function variation(flow: Flow, size: number): number {
  const means = Array.from(
    { length: size },
    (_, own) => size * meanOf(flow, (value, k) => (k % size === own ? value : 0)),
  );
  return meanOf(flow, (value, k) => Math.abs(value - means[k % size]));
}

/**
 * How fast the cell averages change from look to look, as a share of the fastest so far. Where a limiter keeps flipping,
 * that stops falling although the flow goes nowhere. Then it is the change of the mean flow from one stretch of looks to
 * the next.
 */
export class Residual {
  private figures = { ...START };
  /** At the last look, and the means over the present stretch and over the one before. */
  private flows: Record<'last' | 'mean' | 'former', Flow> = { last: new Map(), mean: new Map(), former: new Map() };

  constructor(private readonly stateSize: number) {}

  get value(): number {
    const { rate, drift, largest } = this.figures;
    return largest > 0 ? Math.min(rate, drift) / largest : 1;
  }

  /** If `value` is that of the mean flow: how far the flow is from that, as a share of its variation. */
  get flicker(): number | undefined {
    const { rate, drift, size } = this.figures;
    return drift < rate ? size : undefined;
  }

  async look(pieces: AsyncIterable<Piece>, circumstances: Circumstances): Promise<void> {
    const { time, negligible } = circumstances;
    const { figures, flows } = this;
    const flow: Flow = new Map();
    for await (const piece of pieces)
      flow.set(
        piece.kind === 'grid' ? `${piece.x} ${piece.y}` : `${flow.size} ${piece.averages.length}`,
        piece.averages,
      );
    const [change, interval] = [distance(flow, flows.last), time - figures.time];
    [flows.last, figures.time] = [flow, time];
    if (Number.isNaN(change)) return;
    figures.looks++;
    figures.rate = change / interval;
    figures.largest = Math.max(figures.largest, figures.rate);
    if (negligible > 0 && change <= negligible * meanOf(flow, Math.abs))
      [figures.rate, figures.largest] = [0, figures.largest || 1];
    this.addToStretch(flow, time);
    if (figures.stretchLooks >= Math.max(STRETCH.looks, STRETCH.share * figures.looks)) this.endStretch(circumstances);
  }

  save(): SavedTable[] {
    const { figures } = this;
    const flows = Object.entries(this.flows).flatMap(([kind, flow]) =>
      Array.from(flow, ([key, values]) => ({ name: `${SAVED}${kind}/${key}`, columns: ['average'], values })),
    );
    return [
      { name: SAVED, columns: Object.keys(figures), values: Float64Array.from(Object.values(figures)) },
      ...flows,
    ];
  }

  /** It starts anew if the tables hold none of its own, and returns whether they do. */
  restore(tables: readonly SavedTable[]): boolean {
    const [first, ...pieces] = tables.filter(({ name }) => name.startsWith(SAVED));
    this.figures = { ...START, ...Object.fromEntries(first?.columns.map((name, k) => [name, first.values[k]]) ?? []) };
    for (const [kind, flow] of Object.entries(this.flows)) {
      const prefix = `${SAVED}${kind}/`;
      flow.clear();
      for (const { name, values } of pieces) if (name.startsWith(prefix)) flow.set(name.slice(prefix.length), values);
    }
    return first !== undefined;
  }

  /** A piece that comes or goes within a stretch is left out of its mean. */
  private addToStretch(flow: Flow, time: number): void {
    const { figures, flows } = this;
    const weight = 1 / ++figures.stretchLooks;
    figures.meanTime += weight * (time - figures.meanTime);
    figures.meanRate += weight * (figures.rate - figures.meanRate);
    flows.mean = new Map(
      [...flow].flatMap(([key, values]) => {
        const mean = weight === 1 ? values : flows.mean.get(key);
        return mean ? [[key, mean.map((value, k) => value + weight * (values[k] - value))] as const] : [];
      }),
    );
  }

  private endStretch({ isSinglePrecision, limitedCellSteps }: Circumstances): void {
    const { figures, flows } = this;
    const { meanRate, meanTime, formerRate, formerTime } = figures;
    const isLimited = limitedCellSteps > figures.limited;
    const allowed = isLimited ? FLICKER_SIZES.limiter : isSinglePrecision ? FLICKER_SIZES.rounding : 0;
    const size = distance(flows.mean, flows.last) / variation(flows.last, this.stateSize);
    const drift = distance(flows.mean, flows.former) / (meanTime - formerTime);
    const flickers = meanRate > PERSISTENCE * formerRate && size < allowed && drift >= 0;
    Object.assign(figures, { drift: flickers ? drift : Infinity, size, limited: limitedCellSteps });
    Object.assign(figures, { stretchLooks: 0, formerTime: meanTime, formerRate: meanRate });
    [flows.former, flows.mean] = [flows.mean, new Map()];
  }
}
