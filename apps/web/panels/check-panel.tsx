import { signal } from '@preact/signals';
import { proxy } from 'comlink';
import { max } from 'd3-array';
import { Ruler, Scale as ScaleIcon } from 'lucide-preact';
import type { JSX } from 'preact';
import { formatValue, Scale } from '../../../src/io/picture/axes.js';
import { colourTable } from '../../../src/io/picture/colour-maps.js';
import type { Summary } from '../../../src/run/simulation.js';
import type { CrossCheck } from '../engine/cross-check.js';
import type { RunInfo } from '../engine/messages.js';
import { Projection, WHOLE_DOMAIN } from '../stage/camera.js';
import type { Pen } from '../stage/pen.js';
import { drawColourBar } from '../stage/scene.js';
import { adapter, started } from '../state/run.js';
import { crossChecker, engine } from '../state/workers.js';
import { Button, Section } from '../ui/controls.js';
import { Drawing, type Size } from '../ui/drawing.js';
import { formatCount } from '../ui/transport.js';

const comparison = signal<CrossCheck | undefined>(undefined);
const progress = signal<number | undefined>(undefined);
const summary = signal<Summary | undefined>(undefined);

started.subscribe(() => {
  crossChecker.stop();
  comparison.value = progress.value = summary.value = undefined;
});

async function compare(): Promise<void> {
  progress.value = 0;
  try {
    const report = proxy((share: number) => progress.value !== undefined && (progress.value = share));
    comparison.value = await crossChecker.api.crossCheck(started.value!, report);
  } finally {
    crossChecker.stop();
    progress.value = undefined;
  }
}

const small = (value: number): string => formatValue(value, 3, false);

function Table({
  head,
  rows,
}: {
  head: readonly string[];
  rows: readonly (readonly [string, ...number[]])[];
}): JSX.Element {
  return (
    <table>
      <thead>
        <tr>
          {head.map((text) => (
            <th scope="col">{text}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([name, ...values]) => (
          <tr>
            <th scope="row">{name}</th>
            {values.map((value) => (
              <td>{small(value)}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

/** Each cell is a rectangle of its own area: exact on a grid, and near enough on a mesh. */
function drawGaps(
  pen: Pen,
  { width, height }: Size,
  { cells, aspect, variables }: CrossCheck,
  { domain }: RunInfo,
): void {
  const [{ name, gaps }] = variables;
  const view = new Projection(domain, { left: 1, top: 26, width: width - 80, height: height - 34 }, WHOLE_DOMAIN);
  const [scale, table] = [new Scale([0, max(gaps) || 1e-16]), colourTable('inferno')];
  pen.within(view.plot, () =>
    gaps.forEach((gap, cell) => {
      const [dx, dy] = [Math.sqrt(cells.area[cell] * aspect) / 2, Math.sqrt(cells.area[cell] / aspect) / 2];
      const [left, top] = view.toScreen([cells.x[cell] - dx, cells.y[cell] + dy]);
      const [right, bottom] = view.toScreen([cells.x[cell] + dx, cells.y[cell] - dy]);
      const at = 4 * Math.round(255 * scale.share(gap));
      pen.context.fillStyle = `rgb(${table.subarray(at, at + 3)})`;
      pen.context.fillRect(left - 0.5, top - 0.5, right - left + 1, bottom - top + 1);
    }),
  );
  pen.write(`Difference in ${name}`, view.plot.left, 12, { colour: 'text', weight: 550 });
  drawColourBar(
    pen,
    { left: view.plot.left + view.plot.width + 10, top: 26, width: 9, height: height - 34 },
    'inferno',
    scale,
  );
}

function Comparison({ found, run }: { found: CrossCheck; run: RunInfo }): JSX.Element {
  const { adapter: name, resolution, time, steps, cells, variables, isLimited } = found;
  const grid = resolution?.join(' × ') ?? formatCount(cells.x.length);
  return (
    <div class="comparison">
      <p>
        On {grid} cells to t = {formatValue(time, 4)}: {formatCount(steps.gpu)} steps on {name},{' '}
        {formatCount(steps.cpu)} on the reference.
      </p>
      <Table
        head={['Difference', 'largest', 'mean', 'size of values']}
        rows={variables.map((each) => [each.name, each.largest, each.mean, each.size])}
      />
      <Drawing
        class="plot tall"
        label="The difference in each cell"
        draw={(pen, size) => drawGaps(pen, size, found, run)}
      />
      {isLimited && (
        <p class="hint">
          The limiter acted. Rounding can tip its choice in a cell, so differences at shocks exceed those of smooth
          flow.
        </p>
      )}
    </div>
  );
}

function Measures({ time, errors, drift }: Summary): JSX.Element {
  return (
    <div class="measures">
      <p>At t = {formatValue(time, 6)}, from the cell averages.</p>
      {errors && (
        <Table
          head={['Error', 'L1', 'L2', 'L∞']}
          rows={Object.entries(errors).map(([name, { l1, l2, linf }]) => [name, l1, l2, linf])}
        />
      )}
      <Table head={['Total', 'relative change since t = 0']} rows={Object.entries(drift)} />
    </div>
  );
}

export function CheckPanel({ run }: { run: RunInfo }): JSX.Element {
  const objection = adapter ? run.objection : 'this browser has no WebGPU';
  const isBusy = progress.value !== undefined;
  return (
    <>
      <Section
        title="GPU against reference"
        aside={
          <Button icon={ScaleIcon} label="Cross-check" showsLabel disabled={isBusy || !!objection} onClick={compare} />
        }
      >
        {isBusy && <progress aria-label="Progress of the cross-check" value={progress.value} />}
        {comparison.value && !isBusy ? (
          <Comparison found={comparison.value} run={run} />
        ) : (
          <p class="hint">
            {objection
              ? `There is nothing to compare: ${objection}.`
              : 'Solves this case in f32 on the GPU and in f64 with separate code, on a coarser grid if it is large.'}
          </p>
        )}
      </Section>
      <Section
        title="Errors and conservation"
        aside={
          <Button
            icon={Ruler}
            label="Measure"
            showsLabel
            onClick={async () => (summary.value = await engine.api.summary())}
          />
        }
      >
        {summary.value ? (
          <Measures {...summary.value} />
        ) : (
          <p class="hint">
            {run.hasExact
              ? 'Compares the present state with the exact solution, and each total with its start.'
              : 'Compares each total with its start. A case with an exact key gets errors too.'}
          </p>
        )}
      </Section>
    </>
  );
}
