import { effect, signal } from '@preact/signals';
import type { ViewSettings } from '../../../src/view/field-view.js';
import type { LineOut, RunInfo } from '../engine/messages.js';
import { cameraOn, WHOLE_DOMAIN } from '../stage/camera.js';
import { remembered } from './storage.js';

/** How the user looks at the run. */

export const settings = signal<ViewSettings>({});
export const camera = signal(WHOLE_DOMAIN);
export const lineOut = signal<LineOut | undefined>(undefined);
export const showsLineOut = remembered('line-out', true);

export const TABS = ['View', 'Case', 'History', 'Check'] as const;
export const tab = signal<(typeof TABS)[number]>('View');
export const showsGallery = signal(false);

export function changeSettings(changes: ViewSettings): void {
  settings.value = { ...settings.value, ...changes };
}

/** A range, a scale and colours belong to the field that they were chosen for. */
export function chooseField(field: string | undefined): void {
  changeSettings({ field, range: undefined, colours: undefined, logarithmic: false });
}

/** Fits the view to a run that starts, keeping what still suits it from the run before. */
export function adoptRun(run: RunInfo, before?: RunInfo): void {
  const isSame = (key: keyof RunInfo): boolean => JSON.stringify(run[key]) === JSON.stringify(before?.[key]);
  const { averages, mesh, field } = settings.value;
  const hasField = field === undefined || run.fields.some(({ name }) => name === field);
  if (!isSame('usualView') || !hasField)
    settings.value = { averages, mesh: before ? mesh : run.mesh === 'adaptive', ...run.usualView };
  if (isSame('domain')) return;
  const { x, y } = run.region;
  const middle = (y[0] + y[1]) / 2;
  camera.value = cameraOn(run.region, run.domain);
  lineOut.value = run.mesh === 'line' ? undefined : { from: [x[0], middle], to: [x[1], middle] };
}

const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = signal(systemIsDark.matches ? 'dark' : 'light');
systemIsDark.addEventListener('change', ({ matches }) => (systemTheme.value = matches ? 'dark' : 'light'));
const chosenTheme = remembered('theme', 'system');

/** It changes after the page has, so that whoever follows it reads the new colours. */
export const theme = signal('');
effect(() => {
  const name = chosenTheme.value === 'system' ? systemTheme.value : chosenTheme.value;
  document.documentElement.dataset.theme = name;
  theme.value = name;
});

export function toggleTheme(): void {
  const other = theme.value === 'dark' ? 'light' : 'dark';
  chosenTheme.value = other === systemTheme.value ? 'system' : other;
}
