/** The functions of formulas that JavaScript lacks. */

/** Below this the series of erf is quick, and above it the continued fraction of erfc. */
const ERF_SWITCH = 1.5;

/** Abramowitz and Stegun, 7.1.6. */
function erfSeries(x: number): number {
  let sum = 1;
  for (let n = 28; n > 0; n--) sum = 1 + (sum * 2 * x * x) / (2 * n + 1);
  return (2 / Math.sqrt(Math.PI)) * x * Math.exp(-x * x) * sum;
}

/** Abramowitz and Stegun, 7.1.14. */
function erfcFraction(x: number): number {
  let denominator = x;
  for (let n = Math.ceil(12 + 240 / (x * x)); n > 0; n--) denominator = x + n / 2 / denominator;
  return Math.exp(-x * x) / (Math.sqrt(Math.PI) * denominator);
}

export function erf(x: number): number {
  return Math.abs(x) < ERF_SWITCH ? erfSeries(x) : Math.sign(x) * (1 - erfcFraction(Math.abs(x)));
}

export function erfc(x: number): number {
  return x < ERF_SWITCH ? 1 - erf(x) : erfcFraction(x);
}

/** Halves go to the even neighbour, as in NumPy and WGSL. */
export function roundToEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x);
}

const bits = new DataView(new ArrayBuffer(16));

/** Every bit of the result depends on every bit of the word. The constants are those of MurmurHash3. */
function scramble(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** A hash of two numbers, uniform in [0, 1). Stored cases depend on its values, so they must never change. */
export function hash(a: number, b: number): number {
  // Adding zero turns -0 into 0.
  bits.setFloat64(0, a + 0);
  bits.setFloat64(8, b + 0);
  let high = 0x9e3779b9;
  let low = 0x7f4a7c15;
  for (let at = 0; at < 16; at += 4) {
    low = scramble(low ^ bits.getUint32(at)) + high;
    high = scramble(high ^ scramble(low));
  }
  return ((high >>> 0) * 2 ** 20 + (low >>> 12)) / 2 ** 52;
}
