import { signal, type Signal } from '@preact/signals';
import { hasHardware } from './run.js';
import { cachedPicture } from './storage.js';
import { thumbnailer } from './workers.js';

/** The solver makes the gallery's pictures as their cards come into sight, one at a time, and the browser keeps them. */

const urls = new Map<string, Signal<string | undefined>>();
const inSight = new Set<string>();
/** What starts the solver on each case that has no picture yet. */
const waiting = new Map<string, () => Promise<unknown>>();
let isWorking = false;

async function work(): Promise<void> {
  if (isWorking) return;
  isWorking = true;
  for (;;) {
    const name = [...urls.keys()].find((each) => inSight.has(each) && waiting.has(each));
    if (name === undefined) break;
    await waiting.get(name)!();
    waiting.delete(name);
  }
  isWorking = false;
}

/** The address of a case's picture once there is one, and the empty text if there can be none. */
export function thumbnailOf(name: string, text: string): Signal<string | undefined> {
  if (!urls.has(name)) {
    const url = signal<string | undefined>(undefined);
    urls.set(name, url);
    const whenInSight = (): Promise<Blob> =>
      new Promise((resolve, reject) => {
        waiting.set(name, () => thumbnailer.api.thumbnail(name, hasHardware).then(resolve, reject));
        void work();
      });
    cachedPicture(name, `${hasHardware} ${text}`, whenInSight).then(
      (blob) => (url.value = URL.createObjectURL(blob)),
      () => (url.value = ''),
    );
  }
  return urls.get(name)!;
}

export function setInSight(name: string, isInSight: boolean): void {
  inSight[isInSight ? 'add' : 'delete'](name);
  void work();
}
