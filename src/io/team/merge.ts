import { LOAD_NUMBERS, type GaugePlan, type Gauges } from '../../solver/gauges.js';
import { START, type Progress } from '../../solver/solver.js';
import type { Reply } from '../solver-service.js';

/** How the answers of all ranks, in their order, make those of one solver. */

type Surface = Awaited<ReturnType<Gauges['surface']>>;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** A follower counts from zero, since the leader goes on from the counts of the whole. */
export const withoutCounts = ({ time, steps, vetoes }: Progress): Progress => ({ ...START, time, steps, vetoes });

export function mergeStatus(replies: readonly Reply[]): Reply['status'] {
  const all = replies.flatMap(({ status }) => status ?? []);
  if (all.length < replies.length) return undefined;
  const total = (count: (progress: Progress) => number): number => sum(all.map(({ progress }) => count(progress)));
  return {
    adapter: [...new Set(all.map(({ adapter }) => adapter))].join(' and '),
    cells: sum(all.map(({ cells }) => cells)),
    progress: {
      ...all[0].progress,
      cellSteps: total(({ cellSteps }) => cellSteps),
      limitedCellSteps: total(({ limitedCellSteps }) => limitedCellSteps),
      sensedCellSteps: total(({ sensedCellSteps }) => sensedCellSteps),
      addedEnergy: START.addedEnergy.map((_, k) => total(({ addedEnergy }) => addedEnergy[k])),
    },
  };
}

/** The cause, and not the ranks that it has stopped too. */
export function mergeFailures(replies: readonly Reply[]): Reply['failure'] {
  const all = replies.flatMap(({ failure }) => failure ?? []);
  return all.find((each) => (each.kind === 'breakdown' ? each.fault : each.kind !== 'abandoned')) ?? all[0];
}

export class GaugeMerger {
  /** By number of `Gauges.probe`, the rank that has it. */
  private readonly owners: number[];

  /** `depths` are by rank. On a line between two, a single grid takes the upper cell. */
  constructor({ probes, equation }: GaugePlan, depths: readonly Float64Array[]) {
    this.owners = probes.flatMap((_, probe) => {
      const ofProbe = depths.map((each) => each[probe]);
      return Array<number>(equation.size).fill(ofProbe.lastIndexOf(Math.max(...ofProbe)));
    });
  }

  row(rows: readonly Float64Array[]): Float64Array {
    const { owners } = this;
    return rows[0].map((time, k) =>
      k === 0 ? time : k <= owners.length ? rows[owners[k - 1]][k] : sum(rows.map((row) => row[k])),
    );
  }

  probe(states: readonly Float64Array[]): Float64Array {
    return Float64Array.from(this.owners, (rank, k) => states[rank][k]);
  }

  integrate(integrals: readonly Float64Array[]): Float64Array {
    return integrals[0].map((_, k) => sum(integrals.map((each) => each[k])));
  }

  surface(surfaces: readonly Surface[]): Surface {
    const entries = surfaces
      .flatMap(({ faces, loads }) =>
        faces.map((face, k) => ({ face, loads: loads?.subarray(LOAD_NUMBERS * k, LOAD_NUMBERS * (k + 1)) })),
      )
      .sort((a, b) => a.face.boundary - b.face.boundary);
    const isLoaded = entries.every(({ loads }) => loads);
    return {
      faces: entries.map(({ face }) => face),
      loads: isLoaded ? Float64Array.from(entries.flatMap(({ loads }) => [...loads!])) : undefined,
    };
  }
}
