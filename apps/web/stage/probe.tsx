import { effect, signal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatValue } from '../../../src/io/picture/axes.js';
import type { Point } from '../../../src/view/locate.js';
import type { Probe } from '../engine/messages.js';
import { frame, info } from '../state/run.js';
import { engine } from '../state/workers.js';
import { nearest } from './chart.js';
import { projection, shownCurves, stageSize } from './scene.js';

const DIGITS = 6;

/** The pixel that the user points at. */
export const pointer = signal<Point | undefined>(undefined);
const probe = signal<Probe | undefined>(undefined);
const isAsking = signal(false);
let asked: { at: string; shown: unknown } | undefined;

// One question at a time, so that a moving mouse does not crowd out the solver.
effect(() => {
  const [pixel, view, shown] = [pointer.value, projection.value, frame.value];
  if (!pixel || !view?.contains(pixel) || !shown?.picture || isAsking.value) return;
  const at = view.toCase(pixel);
  if (asked?.at === `${at}` && asked.shown === shown) return;
  asked = { at: `${at}`, shown };
  isAsking.value = true;
  const done = (): void => void (isAsking.value = false);
  // A worker that is stopped never answers.
  const patience = setTimeout(done, 5000);
  void engine.api.probe(at).then((found) => {
    clearTimeout(patience);
    probe.value = found;
    done();
  });
});

type Reading = { place: string; rows: [name: string, value: number][]; drawn?: [name: string, value: number] };

function readLine(x: number): Reading {
  const curves = shownCurves(frame.value!.curves);
  const cell = nearest(curves[0].solved, x);
  return {
    place: `x ${formatValue(curves[0].solved.x[cell], 5)}`,
    rows: curves.map(({ name, solved }) => [name, solved.y[cell]]),
  };
}

function readPlane(): Reading | undefined {
  if (!probe.value) return undefined;
  const { at, value, cell } = probe.value;
  const place = `x ${formatValue(at[0], 5)}   y ${formatValue(at[1], 5)}`;
  return { place, rows: Object.entries(cell), drawn: [frame.value!.picture!.legend.label, value] };
}

/** The values under the pointer. */
export function ProbeCard(): JSX.Element | null {
  const [pixel, view] = [pointer.value, projection.value];
  if (!pixel || !view?.contains(pixel) || !frame.value) return null;
  const reading = info.value?.mesh === 'line' ? readLine(view.toCase(pixel)[0]) : readPlane();
  if (!reading) return null;
  const { width, height } = stageSize.value;
  const away = (isFar: boolean): string => (isFar ? 'calc(-100% - 16px)' : '16px');
  const translate = `${away(pixel[0] > width / 2)} ${away(pixel[1] > height / 2)}`;
  const row = ([name, value]: [string, number]): JSX.Element => (
    <div>
      <dt>{name}</dt>
      <dd>{formatValue(value, DIGITS)}</dd>
    </div>
  );
  return (
    <div class="probe" style={{ left: `${pixel[0]}px`, top: `${pixel[1]}px`, translate }}>
      <p>{reading.place}</p>
      {reading.drawn && <dl class="drawn">{row(reading.drawn)}</dl>}
      <p>Cell average</p>
      <dl>{reading.rows.map(row)}</dl>
    </div>
  );
}
