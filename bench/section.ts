import type { Case } from '../src/case/check.js';
import type { Gpu } from '../src/gpu/device.js';
import type { Raster } from '../src/io/picture/raster.js';
import type { Expectation } from '../src/verify/method.js';

export interface Figure {
  readonly what: string;
  readonly measured: number;
  readonly unit: string;
  /** Half the range of the samples, as a share of their median. */
  readonly spread?: number;
  readonly target?: Expectation;
  /** Lesser numbers of the same thing, by name. */
  readonly details?: Readonly<Record<string, number>>;
}

export interface BenchContext {
  /** Dawn's device. */
  readonly gpu: Gpu;
  readonly full: boolean;
  /** The folder of Athena++'s programs, if one was given. */
  readonly athena?: string;
  /** The case that was given in place of a section's own. */
  readonly checked?: Case;
  /** The chip to compile for, by RADV's name for it. */
  readonly card: string;
  savePicture(name: string, picture: Raster): Promise<void>;
}

/** Files in sections/ export one as `section`. */
export interface Section {
  readonly name: string;
  readonly summary: string;
  /** Whether it runs when no section is named and `--full` is not given. */
  readonly isQuick?: boolean;
  /** Whether it can measure a case of the user's. */
  readonly takesCase?: boolean;
  /** Why it cannot run on this machine, if it cannot. */
  objection?(): string | undefined;
  figures(context: BenchContext): AsyncIterable<Figure>;
}
