export type Colour = readonly [red: number, green: number, blue: number];

/** x and y of each corner of a closed outline, in pixels. */
export type Outline = ArrayLike<number>;

export interface Frame {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
}

/** Visits the runs of pixels `from ≤ column < to` whose centres the outlines enclose, by the non-zero winding rule. */
export function forEachRun(
  outlines: readonly Outline[],
  width: number,
  height: number,
  visit: (row: number, from: number, to: number) => void,
): void {
  let [top, bottom] = [Infinity, -Infinity];
  for (const outline of outlines) {
    for (let k = 1; k < outline.length; k += 2) {
      top = Math.min(top, outline[k]);
      bottom = Math.max(bottom, outline[k]);
    }
  }
  for (let row = Math.max(0, Math.ceil(top - 0.5)); row < Math.min(height, bottom - 0.5); row++) {
    const y = row + 0.5;
    const crossings: { x: number; turn: number }[] = [];
    for (const outline of outlines) {
      for (let a = outline.length - 2, b = 0; b < outline.length; a = b, b += 2) {
        // Both cells of an edge then find the same crossing, and no pixel falls between them.
        const [upper, lower] = outline[a + 1] < outline[b + 1] ? [a, b] : [b, a];
        if (!(outline[upper + 1] <= y && y < outline[lower + 1])) continue;
        const share = (y - outline[upper + 1]) / (outline[lower + 1] - outline[upper + 1]);
        crossings.push({ x: outline[upper] + share * (outline[lower] - outline[upper]), turn: upper === a ? 1 : -1 });
      }
    }
    crossings.sort((a, b) => a.x - b.x);
    let winding = 0;
    for (let k = 0; k + 1 < crossings.length; k++) {
      winding += crossings[k].turn;
      const from = Math.max(0, Math.ceil(crossings[k].x - 0.5));
      const to = Math.min(width, Math.ceil(crossings[k + 1].x - 0.5));
      if (winding !== 0 && from < to) visit(row, from, to);
    }
  }
}

/** Samples per pixel and direction, for smooth edges. */
const SAMPLES = 4;

/** An opaque picture that starts white. */
export class Raster {
  /** Red, green, blue and alpha, row by row from the top. */
  readonly data: Uint8ClampedArray<ArrayBuffer>;

  constructor(
    readonly width: number,
    readonly height: number,
  ) {
    this.data = new Uint8ClampedArray(4 * width * height).fill(255);
  }

  paint(x: number, y: number, colour: Colour, opacity = 1): void {
    if (x < 0 || y < 0 || x >= this.width || y >= this.height) return;
    const at = 4 * (y * this.width + x);
    for (let k = 0; k < 3; k++) this.data[at + k] += opacity * (colour[k] - this.data[at + k]);
  }

  fillRectangle({ left, top, width, height }: Frame, colour: Colour): void {
    for (let y = top; y < top + height; y++) for (let x = left; x < left + width; x++) this.paint(x, y, colour);
  }

  /** A line of one pixel, just outside the frame. */
  surround({ left, top, width, height }: Frame, colour: Colour): void {
    for (const y of [top - 1, top + height]) {
      this.fillRectangle({ left: left - 1, top: y, width: width + 2, height: 1 }, colour);
    }
    for (const x of [left - 1, left + width]) this.fillRectangle({ left: x, top, width: 1, height }, colour);
  }

  fillOutlines(outlines: readonly (readonly number[])[], colour: Colour): void {
    const covered = new Map<number, number>();
    const enlarged = outlines.map((outline) => outline.map((value) => value * SAMPLES));
    forEachRun(enlarged, this.width * SAMPLES, this.height * SAMPLES, (row, from, to) => {
      for (let column = from; column < to; column++) {
        const pixel = Math.floor(row / SAMPLES) * this.width + Math.floor(column / SAMPLES);
        covered.set(pixel, (covered.get(pixel) ?? 0) + 1);
      }
    });
    for (const [pixel, count] of covered) {
      this.paint(pixel % this.width, Math.floor(pixel / this.width), colour, count / SAMPLES ** 2);
    }
  }

  drawDot(x: number, y: number, radius: number, colour: Colour): void {
    const angles = Array.from({ length: 12 }, (_, k) => (k * Math.PI) / 6);
    this.fillOutlines(
      [angles.flatMap((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)])],
      colour,
    );
  }

  /** Joins points by a line, which breaks where one is not finite. */
  drawLine(points: readonly (readonly [number, number])[], thickness: number, colour: Colour): void {
    for (let k = 1; k < points.length; k++) {
      const [[ax, ay], [bx, by]] = [points[k - 1], points[k]];
      const scale = thickness / 2 / Math.hypot(bx - ax, by - ay);
      if (!(scale > 0 && scale < Infinity)) continue;
      const [nx, ny] = [(ay - by) * scale, (bx - ax) * scale];
      const [fromX, fromY, toX, toY] = [ax - ny / 2, ay + nx / 2, bx + ny / 2, by - nx / 2];
      this.fillOutlines(
        [[fromX + nx, fromY + ny, toX + nx, toY + ny, toX - nx, toY - ny, fromX - nx, fromY - ny]],
        colour,
      );
    }
  }
}
