import { batch, signal } from '@preact/signals';
import { proxy } from 'comlink';
import { describeAdapter } from '../../../src/gpu/adapter.js';
import type { CaseFile, Frame, HistoryRow, Mistake, RunEvent, RunInfo, Status } from '../engine/messages.js';
import { dismiss, notify } from './notices.js';
import { remembered } from './storage.js';
import { adoptRun } from './view.js';
import { engine } from './workers.js';

/** The page's side of the run: what the engine has reported, and the commands to it. */

const MOST_HISTORY_ROWS = 4000;

export const adapter = await (async () => {
  const found = await navigator.gpu?.requestAdapter({ powerPreference: 'high-performance' }).catch(() => null);
  return found ? describeAdapter(found.info) : undefined;
})();
export const hasHardware = adapter !== undefined && !adapter.isSoftware;

export const info = signal<RunInfo | undefined>(undefined);
export const status = signal<Status | undefined>(undefined);
export const frame = signal<Frame | undefined>(undefined);
export const history = signal<readonly HistoryRow[]>([]);
export const isStarting = signal(false);
/** The case that runs, which the editor's text may have left behind. */
export const started = signal<CaseFile | undefined>(undefined);
/** Why the last start was refused. */
export const refusal = signal<{ readonly text: string; readonly mistake: Mistake } | undefined>(undefined);

export const prefersReference = signal(false);
/** The least number of seconds that a run lasts. */
export const pace = remembered('pace', 6);
pace.subscribe((seconds) => void (info.peek() && engine.api.setPace(seconds)));

let lastStart = 0;
let shownStart = 0;

function showFrame(next: Frame | undefined): void {
  frame.value?.picture?.bitmap.close();
  frame.value = next;
}

async function receive(event: RunEvent): Promise<void> {
  if (event.kind === 'status') status.value = event.status;
  else if (event.kind === 'warning') notify('warning', event.message, { isOfRun: true });
  else if (event.kind === 'failure') {
    notify('error', event.message, { isOfRun: true, action: { label: 'Restart', run: () => void reset(true) } });
  } else if (event.kind === 'frame') {
    batch(() => {
      const rows = [...history.value, ...event.frame.history];
      if (rows.length > history.value.length)
        history.value = rows.length > MOST_HISTORY_ROWS ? rows.filter((_, k) => k % 2 === 0) : rows;
      showFrame(event.frame);
    });
    await new Promise(requestAnimationFrame);
  }
}

export interface StartOptions {
  readonly isPaused?: boolean;
  readonly checkpoint?: File;
  /** Whether the view starts afresh too. */
  readonly isNewCase?: boolean;
}

/** Starts a case, and tells whether it could. A start that is still under way is abandoned. */
export async function start(file: CaseFile, { isPaused, checkpoint, isNewCase }: StartOptions = {}): Promise<boolean> {
  const isAbandoning = isStarting.value;
  if (isAbandoning) engine.stop();
  isStarting.value = true;
  const id = ++lastStart;
  const listener = proxy(async (event: RunEvent) => (id >= shownStart ? receive(event) : undefined));
  const opened = await engine.api.open({ file, checkpoint, useGpu: !!adapter && !prefersReference.value }, listener);
  const next = 'info' in opened ? opened.info : undefined;
  batch(() => {
    isStarting.value = false;
    dismiss(({ isOfRun }) => isOfRun === true);
    refusal.value = 'mistake' in opened ? { text: file.text, mistake: opened.mistake } : undefined;
    if ('mistake' in opened && !opened.isGone && !isAbandoning) return;
    shownStart = id;
    showFrame(undefined);
    history.value = [];
    status.value = undefined;
    if (next) adoptRun(next, isNewCase ? undefined : info.value);
    info.value = next;
    started.value = next && file;
  });
  if (!next) return false;
  for (const warning of next.warnings) notify('warning', warning, { isOfRun: true });
  await engine.api.setPace(pace.value);
  await (isPaused || checkpoint ? engine.api.pause() : engine.api.play());
  return true;
}

export async function reset(isRunning = status.value?.phase === 'running'): Promise<void> {
  if (started.value) await start(started.value, { isPaused: !isRunning });
}

export async function togglePlay(): Promise<void> {
  if (isStarting.value) return;
  await (status.value?.phase === 'running' ? engine.api.pause() : engine.api.play());
}

export async function step(): Promise<void> {
  if (!isStarting.value) await engine.api.step();
}
