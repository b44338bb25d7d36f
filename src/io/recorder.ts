import type { Simulation, Summary } from '../run/simulation.js';
import type { Chunks } from './bytes.js';
import { NOTHING_WRITTEN, writeCheckpoint, type FrameEntry, type Written } from './checkpoint/checkpoint.js';
import { cellsCsv, csvRow, historyColumns } from './csv.js';
import { drawPicture, encodePng } from './picture/picture.js';
import { vtkExtension, vtkFrame } from './vtk/frame.js';
import { collectionXml } from './vtk/xml.js';

export const FILES = {
  case: 'case.yaml',
  cells: 'cells.csv',
  checkpoint: 'checkpoint.afc',
  collection: 'solution.pvd',
  history: 'history.csv',
  summary: 'summary.json',
};

export const FRAME_NAME = /^frame-\d{4,}\.(png|vti|vtu)$/;

/** Where outputs go. `write` replaces a file whole or not at all. */
export interface OutputStore {
  write(name: string, chunks: Chunks): Promise<void>;
  append(name: string, text: string): Promise<void>;
}

/** The contents of summary.json. A failed run describes its last good state. */
export interface RunSummary extends Summary {
  readonly status: 'done' | 'failed';
  readonly failure?: string;
  readonly warnings: readonly string[];
}

/** Writes the outputs of a simulation, and knows what is written. */
export class Recorder {
  /** The time of the last checkpoint that this recorder has written. */
  savedTime?: number;
  private readonly frames: FrameEntry[];
  private history: string;

  constructor(
    private readonly simulation: Simulation,
    private readonly store: OutputStore,
    written: Written = NOTHING_WRITTEN,
  ) {
    this.frames = [...written.frames];
    this.history = written.history;
  }

  /** Takes the history and the index of frames back to where this recorder starts. */
  async rewind(): Promise<void> {
    await this.store.write(FILES.history, [this.history]);
    await this.writeCollection();
  }

  /** Adds a row to the history, unless the present step has one. */
  async row(): Promise<void> {
    const lastRow = this.history.slice(this.history.lastIndexOf('\n', this.history.length - 2) + 1);
    if (lastRow.startsWith(`${this.simulation.time},${this.simulation.steps},`)) return;
    const columns = historyColumns(await this.simulation.diagnostics());
    const text = (this.history === '' ? csvRow(Object.keys(columns)) : '') + csvRow(Object.values(columns));
    await this.store.append(FILES.history, text);
    this.history += text;
  }

  /** Adds a frame, unless the present time has one. */
  async frame(): Promise<void> {
    const { simulation, store, frames } = this;
    const { description, problem } = simulation.checked;
    if (frames.at(-1)?.time === simulation.time) return;
    await this.row();
    const files: string[] = [];
    const add = (extension: string, chunks: Chunks): Promise<void> => {
      files.push(`frame-${`${frames.length}`.padStart(4, '0')}.${extension}`);
      return store.write(files.at(-1)!, chunks);
    };
    const { formats } = description.output;
    if (formats.includes('png')) await add('png', [encodePng(await drawPicture(simulation))]);
    if (formats.includes('vtk')) await add(vtkExtension(problem.mesh), vtkFrame(simulation));
    frames.push({ time: simulation.time, files });
    await this.writeCollection();
  }

  async checkpoint(): Promise<void> {
    await this.store.write(
      FILES.checkpoint,
      writeCheckpoint(this.simulation, { frames: this.frames, history: this.history }),
    );
    this.savedTime = this.simulation.time;
  }

  /** Writes the final state. The summary comes last, so a folder that has it is complete. */
  async finish(outcome: Omit<RunSummary, keyof Summary>): Promise<RunSummary> {
    const { simulation, store } = this;
    await this.frame();
    await this.checkpoint();
    if (simulation.checked.description.output.formats.includes('csv'))
      await store.write(FILES.cells, cellsCsv(simulation));
    const summary = { ...(await simulation.summary()), ...outcome };
    await store.write(FILES.summary, [`${JSON.stringify(summary, null, 2)}\n`]);
    return summary;
  }

  private async writeCollection(): Promise<void> {
    const listed = this.frames.flatMap(({ time, files }) =>
      files.filter((file) => !file.endsWith('.png')).map((file) => ({ time, file })),
    );
    if (listed.length > 0) await this.store.write(FILES.collection, [collectionXml(listed)]);
  }
}
