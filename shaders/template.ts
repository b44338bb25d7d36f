import { wgsl as preprocess } from 'wgsl-preprocessor/wgsl-preprocessor.js';

/** Tagged template for WGSL with `#if ${condition}`, `#elif`, `#else` and `#endif`. */
export const wgsl: (strings: TemplateStringsArray, ...values: unknown[]) => string = preprocess;

const LARGEST_F32 = 3.4e38;
const SMALLEST_F32 = 1.2e-38;

/** A WGSL f32 literal. Values beyond the range of f32 saturate, since a shader must not hold an infinity. */
export function float(value: number): string {
  if (Number.isNaN(value)) throw new Error('A shader constant is not a number.');
  const magnitude = Math.abs(value) < SMALLEST_F32 ? 0 : Math.min(Math.abs(value), LARGEST_F32);
  return value < 0 ? `(-${magnitude}f)` : `${magnitude}f`;
}

/**
 * A number that comes from the case, such as γ. It is a marked literal, which `Kernel` turns into a uniform. A `const` may
 * hold it, but nothing that WGSL must know when it compiles.
 */
export const coefficient = (value: number): string => `(/*coefficient*/${float(value).replace(/[()]/g, '')})`;

/** Finds what `coefficient` writes, with the number as its group. */
export const COEFFICIENT = /\(\/\*coefficient\*\/([^)]+)f\)/g;

/** Unrolls a loop at generation time. */
export function unroll(count: number, line: (index: number) => string, separator = '\n'): string {
  return Array.from({ length: count }, (_, index) => line(index)).join(separator);
}

/** A table of numbers as f32 constants: `floorShare` becomes `FLOOR_SHARE`. */
export function constants(table: Readonly<Record<string, number>>, prefix = ''): string {
  const nameOf = (key: string): string => key.replace(/[A-Z]/g, '_$&').toUpperCase();
  return Object.entries(table)
    .map(([key, value]) => `const ${prefix}${nameOf(key)} = ${float(value)};`)
    .join('\n');
}
