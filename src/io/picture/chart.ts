import { drawAxis, MARGIN, type Scale } from './axes.js';
import { INK, type Lettering } from './lettering.js';
import { scaleOver, toPixels, type Curve } from './line-plot.js';
import { Raster, type Colour } from './raster.js';

export interface Series {
  readonly label: string;
  readonly colour: Colour;
  readonly points: Curve;
  readonly isDotted?: boolean;
}

export interface Chart {
  readonly quantity: string;
  readonly against: string;
  /** Drawn in this order. */
  readonly series: readonly Series[];
  /** With both axes on one scale. */
  readonly isSquare?: boolean;
  readonly isLogarithmic?: boolean;
}

const LETTER_WIDTH = 7.5;

export function drawChart(
  { quantity, against, series, isSquare, isLogarithmic = false }: Chart,
  title: string,
  lettering: Lettering,
): Raster {
  const panel = { left: MARGIN.left, top: MARGIN.top, width: isSquare ? 640 : 860, height: isSquare ? 640 : 460 };
  const raster = new Raster(panel.left + panel.width + 40, panel.top + panel.height + MARGIN.bottom + 24);
  const scale = (axis: number): Scale =>
    scaleOver(
      series.flatMap(({ points }) => points.flatMap((point) => (isSquare ? point : [point[axis]]))),
      isLogarithmic,
    );
  const [along, up] = [scale(0), scale(1)];
  let legendEnd = panel.left + panel.width;
  for (const { label, colour, points, isDotted } of series) {
    const pixels = toPixels(points, panel, along, up);
    if (isDotted) for (const [x, y] of pixels) raster.drawDot(x, y, 2, colour);
    else raster.drawLine(pixels, 1.6, colour);
    lettering.write(raster, label, legendEnd, panel.top - 14, {
      anchor: 1,
      colour,
    });
    legendEnd -= LETTER_WIDTH * (label.length + 3);
  }
  raster.surround(panel, INK);
  drawAxis(raster, lettering, panel, 'bottom', along);
  drawAxis(raster, lettering, panel, 'left', up);
  lettering.write(raster, title, panel.left, 20, { size: 18, mostWidth: panel.width });
  lettering.write(raster, quantity, panel.left, panel.top - 14);
  lettering.write(raster, against, panel.left + panel.width / 2, raster.height - 18, { anchor: 0.5 });
  return raster;
}
