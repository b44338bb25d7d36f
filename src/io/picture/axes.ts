import { ticks } from 'd3-array';
import type { Field } from '../../case/fields.js';
import type { PictureSettings } from '../../case/output.js';
import type { Interval } from '../../mesh/mesh.js';
import { INK, type Lettering } from './lettering.js';
import type { Frame, Raster } from './raster.js';
import type { Samples } from './sample.js';

/** The room around a plot, in pixels. */
export const MARGIN = { left: 90, top: 62, bottom: 38 };

export function formatValue(
  value: number,
  digits: number,
  isPlain = Math.abs(value) >= 1e-3 && Math.abs(value) < 1e5,
): string {
  const rounded = Number(value.toPrecision(digits));
  return (isPlain || value === 0 ? `${rounded}` : rounded.toExponential().replace('+', '')).replaceAll('-', '−');
}

/** Places values between 0 and 1. */
export class Scale {
  constructor(
    readonly range: Interval,
    readonly isLogarithmic = false,
  ) {}

  /** A scale over values that were found, which may all be the same. */
  static over([low, high]: Interval, isLogarithmic = false): Scale {
    if (!(low <= high)) return new Scale([1, 10], isLogarithmic);
    const size = Math.max(Math.abs(low), Math.abs(high));
    if (high - low > 1e-13 * size) return new Scale([low, high], isLogarithmic);
    return new Scale([low - (size || 10) / 10, high + (size || 10) / 10], isLogarithmic);
  }

  share(value: number): number {
    const [low, high] = this.range;
    return this.isLogarithmic
      ? Math.log(Math.max(value / low, 1e-9)) / Math.log(high / low)
      : (value - low) / (high - low);
  }

  /** About `count` round values, with their labels. */
  ticks(count: number): { share: number; label: string }[] {
    const [low, high] = this.range;
    let values = ticks(low, high, Math.max(count, 2));
    if (this.isLogarithmic && high > 10 * low) {
      const decades = Math.log10(high / low);
      const powers = ticks(Math.floor(Math.log10(low)), Math.ceil(Math.log10(high)), count).filter(Number.isInteger);
      values = powers
        .flatMap((power) => (decades < 3 ? [1, 2, 5] : [1]).map((digit) => Number(`${digit}e${power}`)))
        .filter((value) => value >= low && value <= high);
    }
    const size = Math.max(...values.map(Math.abs));
    const label = (value: number): string =>
      formatValue(value, 15, size < 1e5 && size >= 1e-3 && Math.abs(value) >= 1e-4);
    return values.map((value) => ({ share: this.share(value), label: label(value) }));
  }
}

/** The scale that the settings ask for, or else one over the values that were found. */
export function colourScale(
  { range, leastPositive }: Omit<Samples, 'values'>,
  field: Pick<Field, 'signed'>,
  settings: Pick<PictureSettings, 'range' | 'logarithmic'>,
): Scale {
  if (settings.range) return new Scale(settings.range, settings.logarithmic);
  if (settings.logarithmic) return Scale.over([Math.max(leastPositive, 1e-16 * range[1]), range[1]], true);
  const size = Math.max(...range.map(Math.abs));
  if (field.signed) return Scale.over([-size, size]);
  return Scale.over(size === 0 ? [0, 1] : range);
}

const TICK = 5;

/** Ticks and numbers along one side of a frame. */
export function drawAxis(
  raster: Raster,
  lettering: Lettering,
  { left, top, width, height }: Frame,
  side: 'left' | 'right' | 'bottom',
  scale: Scale,
): void {
  for (const { share, label } of scale.ticks(side === 'bottom' ? width / 130 : height / 60)) {
    if (side === 'bottom') {
      const x = left + Math.round(share * (width + 1)) - 1;
      raster.fillRectangle({ left: x, top: top + height, width: 1, height: TICK }, INK);
      lettering.write(raster, label, x, top + height + TICK + 10, { anchor: 0.5 });
    } else {
      const y = top + Math.round((1 - share) * (height + 1)) - 1;
      const isLeft = side === 'left';
      raster.fillRectangle({ left: isLeft ? left - TICK : left + width, top: y, width: TICK, height: 1 }, INK);
      lettering.write(raster, label, isLeft ? left - TICK - 4 : left + width + TICK + 4, y, { anchor: Number(isLeft) });
    }
  }
}
