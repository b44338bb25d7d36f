import greek from '@fontsource/inter/files/inter-greek-400-normal.woff?inline';
import latin from '@fontsource/inter/files/inter-latin-400-normal.woff?inline';
import type { Font, Glyph, PathCommand } from 'opentype.js';
import type { Colour, Raster } from './raster.js';

export const INK: Colour = [32, 36, 44];

export interface TextStyle {
  readonly size?: number;
  /** Which share of the text lies left of its place: 0, 0.5 or 1. */
  readonly anchor?: number;
  readonly colour?: Colour;
  /** Longer text is cut. */
  readonly mostWidth?: number;
}

const CURVE_STEPS = [0.25, 0.5, 0.75, 1];

function flatten(commands: readonly PathCommand[]): number[][] {
  const outlines: number[][] = [];
  for (const command of commands) {
    if (command.type === 'Z') continue;
    if (command.type === 'M') outlines.push([]);
    const outline = outlines.at(-1)!;
    // TrueType has no cubic curves.
    if (command.type !== 'Q') outline.push(command.x, command.y);
    else {
      const [x, y] = outline.slice(-2);
      for (const s of CURVE_STEPS) {
        const [a, b, c] = [(1 - s) ** 2, 2 * s * (1 - s), s * s];
        outline.push(a * x + b * command.x1 + c * command.x, a * y + b * command.y1 + c * command.y);
      }
    }
  }
  return outlines;
}

/** Writes Latin and Greek text on a raster, the same on every machine. */
export class Lettering {
  private static loaded?: Promise<Lettering>;

  private constructor(private readonly fonts: readonly Font[]) {}

  static load(): Promise<Lettering> {
    return (Lettering.loaded ??= import('opentype.js').then((module) => {
      // Node sees the package's CommonJS build, and bundlers its ES module.
      const { parse } = ('default' in module ? module.default : module) as typeof module;
      const bytesOf = (url: string) => Uint8Array.from(atob(url.split(',')[1]), (letter) => letter.charCodeAt(0));
      return new Lettering([latin, greek].map((url) => parse(bytesOf(url).buffer, { lowMemory: true })));
    }));
  }

  /** `y` is the middle of the digits' height. */
  write(raster: Raster, text: string, x: number, y: number, style: TextStyle = {}): void {
    const { size = 14, anchor = 0, colour = INK, mostWidth = raster.width } = style;
    const advance = (glyph: Glyph): number => ((glyph.advanceWidth ?? 0) * size) / this.fonts[0].unitsPerEm;
    const glyphs: Glyph[] = [];
    let width = 0;
    for (const letter of text.replace(/\s+/g, ' ')) {
      const isFull = width > mostWidth - 2 * size;
      glyphs.push(this.glyphOf(isFull ? '…' : letter));
      width += advance(glyphs.at(-1)!);
      if (isFull) break;
    }
    let pen = Math.round(x - anchor * width);
    for (const glyph of glyphs) {
      raster.fillOutlines(flatten(glyph.getPath(pen, Math.round(y + 0.36 * size), size).commands), colour);
      pen += advance(glyph);
    }
  }

  private glyphOf(letter: string): Glyph {
    return this.fonts.find((font) => font.charToGlyphIndex(letter) > 0)?.charToGlyph(letter) ?? this.glyphOf('?');
  }
}
