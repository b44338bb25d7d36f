import { extent } from 'd3-array';
import { Scale } from '../../../src/io/picture/axes.js';
import type { Frame as Rectangle } from '../../../src/io/picture/raster.js';
import type { Interval } from '../../../src/mesh/mesh.js';
import type { Curve, Series } from '../engine/messages.js';
import type { Pen, ThemeColour } from './pen.js';

/** Dots that stand closer than this many pixels merge, and a line serves better. */
const LEAST_DOT_GAP = 3;

export interface ChartStyle {
  readonly x: Interval;
  readonly range?: Interval;
  readonly logarithmic?: boolean;
  readonly hasBottomLabels?: boolean;
}

/** Spans what is seen of the series, with a little room. */
function scaleFor(all: readonly Series[], { x, range, logarithmic = false }: ChartStyle): Scale {
  if (range) return new Scale(range, logarithmic);
  const seen = all.flatMap((series) =>
    Array.from(series.y).filter((y, k) => Number.isFinite(y) && series.x[k] >= x[0] && series.x[k] <= x[1]),
  );
  const isLogarithmic = logarithmic && seen.every((y) => y > 0);
  const [low, high] = Scale.over(extent(seen) as Interval, isLogarithmic).range;
  const room = isLogarithmic ? (high / low) ** 0.07 : 0.07 * (high - low);
  return new Scale(isLogarithmic ? [low / room, high * room] : [low - room, high + room], isLogarithmic);
}

/** The solution over the exact one. Cell averages of a 1D run are dots, joined by a line through its point values. */
export function drawChart(pen: Pen, frame: Rectangle, { solved, points, exact }: Curve, style: ChartStyle): void {
  const { context } = pen;
  const [along, up] = [new Scale(style.x), scaleFor([solved, ...(exact ? [exact] : [])], style)];
  pen.axis(frame, 'left', up, { hasGrid: true });
  pen.axis(frame, 'bottom', along, { hasGrid: true, hasLabels: style.hasBottomLabels });
  pen.surround(frame);

  const column = (x: number): number => frame.left + frame.width * along.share(x);
  const row = (y: number): number => frame.top + frame.height * (1 - up.share(y));
  const line = ({ x, y }: Series, colour: ThemeColour, lineWidth: number, globalAlpha = 1): void => {
    context.beginPath();
    for (let k = 0; k < x.length; k++)
      context[Number.isFinite(y[k - 1]) ? 'lineTo' : 'moveTo'](column(x[k]), row(y[k]));
    Object.assign(context, { strokeStyle: pen.colours[colour], lineWidth, globalAlpha, lineJoin: 'round' });
    context.stroke();
    context.globalAlpha = 1;
  };
  pen.within(frame, () => {
    if (exact) line(exact, 'exact', 1.5);
    const gap = points ? column(solved.x[1]) - column(solved.x[0]) : 0;
    if (!points || !(gap >= LEAST_DOT_GAP)) return line(solved, 'accent', 1.75);
    line(points, 'accent', 1, 0.55);
    context.beginPath();
    for (let k = 0; k < solved.x.length; k++) {
      context.moveTo(column(solved.x[k]), row(solved.y[k]));
      context.arc(column(solved.x[k]), row(solved.y[k]), Math.min(0.4 * gap, 2.6), 0, 2 * Math.PI);
    }
    context.fillStyle = pen.colours.accent;
    context.fill();
  });
}

/** The index of the entry nearest to `x`. */
export function nearest(series: Series, x: number): number {
  let [best, least] = [0, Infinity];
  for (let k = 0; k < series.x.length; k++) {
    const distance = Math.abs(series.x[k] - x);
    if (distance < least) [best, least] = [k, distance];
  }
  return best;
}
