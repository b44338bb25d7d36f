/**
 * A root of a function that changes sign between a and b, to full precision (Ridders' method). Without a change of
 * sign it returns the end where the function is smaller.
 */
export function findRoot(f: (x: number) => number, a: number, b: number): number {
  let [atA, atB] = [f(a), f(b)];
  while (Math.sign(atA) * Math.sign(atB) < 0) {
    const middle = (a + b) / 2;
    if (middle === a || middle === b) break;
    const atMiddle = f(middle);
    const guess = middle + ((middle - a) * Math.sign(atA) * atMiddle) / Math.sqrt(atMiddle * atMiddle - atA * atB);
    const x = (guess - a) * (guess - b) < 0 ? guess : middle;
    const atX = f(x);
    if (Math.sign(atX) !== Math.sign(atMiddle)) [a, atA, b, atB] = [middle, atMiddle, x, atX];
    else if (Math.sign(atX) === Math.sign(atA)) [a, atA] = [x, atX];
    else [b, atB] = [x, atX];
    if (Math.abs(b - a) <= 2 * Number.EPSILON * Math.abs(x)) break;
  }
  return Math.abs(atA) < Math.abs(atB) ? a : b;
}
