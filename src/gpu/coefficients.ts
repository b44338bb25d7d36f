import { COEFFICIENT } from '../../shaders/template.js';

/** The uniform that `liftCoefficients` makes a shader read. */
export const COEFFICIENTS = 'liftedCoefficients';

/** As many as fill the least uniform buffer that WebGPU promises. Any further ones stay literals. */
const MOST_COEFFICIENTS = 2 ** 12;
const DEPENDENT_CONSTANT = new RegExp(String.raw`\bconst (\w+) = ([^;]*\b${COEFFICIENTS}\b[^;]*);`);

/**
 * Takes the numbers that `coefficient` has marked out of a shader, which then reads them from an array of vec4f. So
 * cases that differ in those numbers alone have the same code. A `const` that holds one is written out at each use.
 */
export function liftCoefficients(marked: string): { code: string; values: Float32Array } {
  const values: number[] = [];
  let code = marked.replace(COEFFICIENT, (literal, digits: string) => {
    if (values.length === MOST_COEFFICIENTS) return literal;
    const index = values.push(Number(digits)) - 1;
    return `${COEFFICIENTS}[${index >> 2}].${'xyzw'[index & 3]}`;
  });
  for (let found = DEPENDENT_CONSTANT.exec(code); found; found = DEPENDENT_CONSTANT.exec(code)) {
    const [declaration, name, value] = found;
    code = code.replace(declaration, '').replace(new RegExp(String.raw`\b${name}\b`, 'g'), `(${value})`);
  }
  const padded = new Float32Array(4 * Math.ceil(values.length / 4));
  padded.set(values);
  return { code, values: padded };
}
