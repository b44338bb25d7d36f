import { useSignal } from '@preact/signals';
import { extent } from 'd3-array';
import type { JSX, TargetedPointerEvent } from 'preact';
import { formatValue, Scale } from '../../../src/io/picture/axes.js';
import type { Interval } from '../../../src/mesh/mesh.js';
import type { Curve } from '../engine/messages.js';
import { drawChart, nearest } from '../stage/chart.js';
import type { Pen } from '../stage/pen.js';
import { Drawing, type Size } from '../ui/drawing.js';

const MARGIN = { left: 58, right: 12, top: 24, bottom: 24 };

/** A small chart, which reads out the value under the pointer. The curve's `name` is that of its abscissa. */
export function Plot({ curve, logarithmic }: { curve: Curve; logarithmic?: boolean }): JSX.Element {
  const pointed = useSignal<number | undefined>(undefined);
  const { name, label, solved, exact } = curve;
  const x = Scale.over(extent(Array.from(solved.x)) as Interval).range;

  const draw = (pen: Pen, { width, height }: Size): void => {
    const { left, right, top, bottom } = MARGIN;
    const frame = { left, top, width: width - left - right, height: height - top - bottom };
    drawChart(pen, frame, curve, { x, logarithmic });
    pen.write(label, left, top / 2, { colour: 'text', weight: 550 });
    if (pointed.value === undefined) {
      if (exact) pen.write('— exact', width - right, top / 2, { align: 'right', colour: 'exact' });
      return;
    }
    const index = nearest(solved, x[0] + ((pointed.value - left) / frame.width) * (x[1] - x[0]));
    if (!Number.isFinite(solved.y[index])) return;
    pen.fill({ ...frame, left: left + frame.width * new Scale(x).share(solved.x[index]), width: 1 }, 'muted');
    const reading = `${formatValue(solved.y[index], 6)} at ${name} = ${formatValue(solved.x[index], 4)}`;
    pen.write(reading, width - right, top / 2, { align: 'right' });
  };
  return (
    <Drawing
      class="plot"
      label={`${label} against ${name}`}
      draw={draw}
      onPointerMove={({ offsetX }: TargetedPointerEvent<HTMLCanvasElement>) => (pointed.value = offsetX)}
      onPointerLeave={() => (pointed.value = undefined)}
    />
  );
}
