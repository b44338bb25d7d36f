import { SERIES, type SeriesName } from '../run/measurements/measurements.js';
import type { Table } from '../run/measurements/table.js';
import type { Simulation } from '../run/simulation.js';
import type { OutputStore } from './bytes.js';
import { csvRow } from './csv.js';
import type { History } from './history.js';
import { drawHistory, drawSeries, drawSurface } from './picture/measurement-plots.js';
import { encodePng } from './picture/picture.js';
import type { Raster } from './picture/raster.js';

const ROWS_PER_CHUNK = 2000;

/** The files of surfaces aside. */
export const MEASUREMENT_FILES = [...SERIES.flatMap((name) => [`${name}.csv`, `${name}.png`]), 'history.png'];

/** For each boundary a file name without its extension, which every system takes and tells from the others. */
export function surfaceStems(boundaries: readonly string[]): string[] {
  const taken = new Set<string>();
  return boundaries.map((name) => {
    let stem = `surface-${name.slice(0, 60).replace(/[^\p{L}\p{N}_-]/gu, '_')}`;
    while (taken.has(stem.toLowerCase())) stem += '_';
    taken.add(stem.toLowerCase());
    return stem;
  });
}

function* tableCsv(table: Table, firstRow?: number): Iterable<string> {
  if (firstRow === undefined) yield csvRow(table.columns);
  for (let first = firstRow ?? 0; first < table.length; first += ROWS_PER_CHUNK) {
    const length = Math.min(ROWS_PER_CHUNK, table.length - first);
    yield Array.from({ length }, (_, k) => `${table.row(first + k).join()}\n`).join('');
  }
}

/** Writes the probes, the forces and the surface tables of a simulation, and their plots. */
export class MeasurementFiles {
  /** The rows that each file has. */
  private readonly written = new Map<SeriesName, number>();

  constructor(
    private readonly simulation: Simulation,
    private readonly store: OutputStore,
  ) {}

  /** Writes the rows that are new. The first time it replaces each file. */
  async flush(): Promise<void> {
    const { store, written } = this;
    for (const [name, table] of this.simulation.measurements.series) {
      const first = written.get(name);
      if (first === undefined) await store.write(`${name}.csv`, tableCsv(table));
      else for (const text of tableCsv(table, first)) await store.append(`${name}.csv`, text);
      written.set(name, table.length);
    }
  }

  async finish(history: History): Promise<void> {
    const { simulation, store } = this;
    const { measurements, checked, residual } = simulation;
    const plot = async (stem: string, draw: () => Promise<Raster>): Promise<void> => {
      if (checked.description.output.formats.includes('png'))
        await store.write(`${stem}.png`, [encodePng(await draw())]);
    };
    await this.flush();
    for (const name of SERIES)
      if (measurements.contentsOf(name).owners.length > 0) await plot(name, () => drawSeries(simulation, name));
    const plotted = [
      ...(residual === undefined ? [] : ['residual']),
      ...checked.labels.integrals.map(({ name }) => name),
    ];
    if (plotted.length > 0) await plot('history', () => drawHistory(simulation, history, plotted));
    const surfaces = [...(await measurements.surfaces())];
    for (const [k, stem] of surfaceStems(surfaces.map(([name]) => name)).entries()) {
      await store.write(`${stem}.csv`, tableCsv(surfaces[k][1]));
      await plot(stem, () => drawSurface(simulation, ...surfaces[k]));
    }
  }
}
