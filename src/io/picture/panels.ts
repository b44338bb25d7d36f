import { greatest, least } from 'd3-array';
import { drawAxis, MARGIN, Scale } from './axes.js';
import { INK, Lettering } from './lettering.js';
import { EXACT, scaleOver, SOLVED, toPixels, type Curve } from './line-plot.js';
import { Raster, type Colour } from './raster.js';

export interface Panel {
  readonly quantity: string;
  readonly curves: readonly { readonly label: string; readonly points: Curve }[];
  readonly isLogarithmic?: boolean;
  /** The share of each curve's first points that may leave the scale, such as the shock of a sudden start. */
  readonly leadIn?: number;
}

const COLOURS: readonly Colour[] = [
  SOLVED,
  EXACT,
  [38, 140, 74],
  [136, 78, 176],
  [184, 134, 11],
  [0, 150, 160],
  [200, 70, 140],
  [110, 110, 110],
];
const [WIDTH, GAP, LETTER_WIDTH] = [900, 62, 7.5];

/** A long curve keeps the lowest and the highest point of each stretch, which is all that its pixels show. */
function thinned(points: Curve): Curve {
  const finite = points.filter((point) => point.every(Number.isFinite));
  const stretch = Math.ceil(finite.length / (2 * WIDTH));
  if (stretch <= 2) return finite;
  return Array.from({ length: Math.ceil(finite.length / stretch) }, (_, k) => {
    const part = finite.slice(k * stretch, (k + 1) * stretch);
    const extremes = [least(part, ([, value]) => value), greatest(part, ([, value]) => value)];
    return part.filter((point) => extremes.includes(point));
  }).flat();
}

/** Panels above each other, against one quantity. */
export async function drawPanels(title: string, against: string, panels: readonly Panel[]): Promise<Raster> {
  const lettering = await Lettering.load();
  const height = panels.length === 1 ? 480 : panels.length > 4 ? 130 : 200;
  const raster = new Raster(MARGIN.left + WIDTH + 40, MARGIN.top + panels.length * (height + GAP));
  panels.forEach(({ quantity, curves, isLogarithmic = false, leadIn = 0 }, k) => {
    const frame = { left: MARGIN.left, top: MARGIN.top + k * (height + GAP), width: WIDTH, height };
    const lines = curves.map(({ points }) => thinned(points));
    const places = lines.flat().map(([place]) => place);
    const along = Scale.over([least(places) ?? 0, greatest(places) ?? 1]);
    const settled = lines.flatMap((line) => line.slice(Math.floor(leadIn * line.length)).map(([, value]) => value));
    const up = scaleOver(settled, isLogarithmic);
    let legendEnd = frame.left + WIDTH;
    lines.forEach((line, n) => raster.drawLine(toPixels(line, frame, along, up), 1.6, COLOURS[n % COLOURS.length]));
    const named = curves.slice(0, COLOURS.length);
    const mostWidth = (0.85 * WIDTH) / named.length;
    for (let n = named.length - 1; n >= 0; n--) {
      lettering.write(raster, named[n].label, legendEnd, frame.top - 14, { anchor: 1, colour: COLOURS[n], mostWidth });
      legendEnd -= Math.min(LETTER_WIDTH * (named[n].label.length + 3), mostWidth + LETTER_WIDTH);
    }
    raster.surround(frame, INK);
    drawAxis(raster, lettering, frame, 'bottom', along);
    drawAxis(raster, lettering, frame, 'left', up);
    lettering.write(raster, quantity, frame.left, frame.top - 14);
  });
  lettering.write(raster, title, MARGIN.left, 20, { size: 18, mostWidth: WIDTH });
  lettering.write(raster, against, MARGIN.left + WIDTH / 2, raster.height - 18, { anchor: 0.5 });
  return raster;
}
