import { signal } from '@preact/signals';
import { Download } from 'lucide-preact';
import type { JSX } from 'preact';
import { saveHistory } from '../state/export.js';
import { history } from '../state/run.js';
import { Button, Section, Select } from '../ui/controls.js';
import { Plot } from './plot.js';

const LABELS: Readonly<Record<string, string>> = {
  step_size: 'Step size',
  limited_share: 'Share of limited cells',
  sensor_share: 'Share of cells where the shock sensor acts',
};
const PREFIXES: Readonly<Record<string, string>> = { max: 'Greatest', min: 'Least', total: 'Total' };

const labelOf = (column: string): string =>
  LABELS[column] ?? column.replace(/^(max|min|total)_/, (_, prefix: string) => `${PREFIXES[prefix]} `);

const choices = signal<readonly (string | undefined)[]>([undefined, undefined, undefined]);

export function HistoryPanel(): JSX.Element {
  const rows = history.value;
  const columns = Object.keys(rows.at(-1) ?? {}).filter((column) => column !== 'time' && column !== 'steps');
  const first = (prefix: string): string => columns.find((column) => column.startsWith(prefix)) ?? columns[0];
  const usual = [first('max_'), first('total_'), first('limited_')];
  const aside = (
    <Button
      icon={Download}
      label="Save the history as CSV"
      class="quiet"
      disabled={rows.length === 0}
      onClick={saveHistory}
    />
  );
  return (
    <Section title="Over time" aside={aside}>
      {rows.length > 0 &&
        choices.value.map((chosen, slot) => {
          const column = chosen !== undefined && columns.includes(chosen) ? chosen : usual[slot];
          const solved = { x: rows.map(({ time }) => time), y: rows.map((row) => row[column] ?? NaN) };
          return (
            <>
              <Select
                label={`Plot ${slot + 1}`}
                value={column}
                options={columns.map((each) => [each, labelOf(each)])}
                onChange={(wanted) => (choices.value = choices.value.with(slot, wanted))}
              />
              <Plot curve={{ name: 't', label: labelOf(column), solved }} />
            </>
          );
        })}
    </Section>
  );
}
