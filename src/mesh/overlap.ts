/** Polygons as lists of x and y, anticlockwise, and what two of them have in common. */

export type Outline = readonly number[];

/** Adds `factor` times the size and the first moments about a place to `out[0..2]`. Rings weigh each place by its y. */
export function addMoments(out: Float64Array, outline: Outline, [x, y]: Outline, isRing: boolean, factor = 1): void {
  const [ax, ay] = [outline[0] - x, outline[1] - y];
  for (let k = 2; k + 3 < outline.length; k += 2) {
    const [bx, by, cx, cy] = [outline[k] - x, outline[k + 1] - y, outline[k + 2] - x, outline[k + 3] - y];
    const third = (factor * ((bx - ax) * (cy - ay) - (by - ay) * (cx - ax))) / 6;
    // The midpoints of a triangle's edges make a rule of degree two.
    for (let edge = 0; edge < 3; edge++) {
      const s = (ax + bx + cx - (edge === 0 ? ax : edge === 1 ? bx : cx)) / 2;
      const t = (ay + by + cy - (edge === 0 ? ay : edge === 1 ? by : cy)) / 2;
      const weight = isRing ? third * (y + t) : third;
      out[0] += weight;
      out[1] += weight * s;
      out[2] += weight * t;
    }
  }
}

function turn(outline: Outline, a: number, b: number, c: number): number {
  return (
    (outline[b] - outline[a]) * (outline[c + 1] - outline[a + 1]) -
    (outline[b + 1] - outline[a + 1]) * (outline[c] - outline[a])
  );
}

/** Convex polygons that add up to this one, each taken with its sign. */
export function convexParts(outline: Outline): { outline: Outline; sign: number }[] {
  const { length } = outline;
  if (outline.every((_, k) => k & 1 || turn(outline, k, (k + 2) % length, (k + 4) % length) >= 0))
    return [{ outline, sign: 1 }];
  return Array.from({ length: length / 2 - 2 }, (_, n) => {
    const sign = Math.sign(turn(outline, 0, 2 * n + 2, 2 * n + 4));
    const corners = sign < 0 ? [0, 2 * n + 4, 2 * n + 2] : [0, 2 * n + 2, 2 * n + 4];
    return { outline: corners.flatMap((k) => [outline[k], outline[k + 1]]), sign };
  });
}

/** The part of any polygon that lies in a convex one (Sutherland and Hodgman 1974). */
export function clip(subject: Outline, window: Outline): Outline {
  let kept = subject;
  for (let b = 0, a = window.length - 2; b < window.length && kept.length > 0; a = b, b += 2) {
    const [alongX, alongY] = [window[b] - window[a], window[b + 1] - window[a + 1]];
    const next: number[] = [];
    for (let q = 0, p = kept.length - 2; q < kept.length; p = q, q += 2) {
      const before = alongX * (kept[p + 1] - window[a + 1]) - alongY * (kept[p] - window[a]);
      const now = alongX * (kept[q + 1] - window[a + 1]) - alongY * (kept[q] - window[a]);
      if (before < 0 !== now < 0) {
        const share = before / (before - now);
        next.push(kept[p] + share * (kept[q] - kept[p]), kept[p + 1] + share * (kept[q + 1] - kept[p + 1]));
      }
      if (now >= 0) next.push(kept[q], kept[q + 1]);
    }
    kept = next;
  }
  return kept;
}

/** The place in a polygon, or on its rim, that is nearest to another. */
export function nearestIn(outline: Outline, x: number, y: number): [number, number] {
  let [least, nearX, nearY, isInside] = [Infinity, x, y, false];
  for (let b = 0, a = outline.length - 2; b < outline.length; a = b, b += 2) {
    const [alongX, alongY] = [outline[b] - outline[a], outline[b + 1] - outline[a + 1]];
    const [toX, toY] = [x - outline[a], y - outline[a + 1]];
    if (outline[a + 1] > y !== outline[b + 1] > y && toX < (toY / alongY) * alongX) isInside = !isInside;
    const share = Math.min(Math.max((toX * alongX + toY * alongY) / (alongX * alongX + alongY * alongY), 0), 1);
    const squared = (toX - share * alongX) ** 2 + (toY - share * alongY) ** 2;
    if (squared < least)
      [least, nearX, nearY] = [squared, outline[a] + share * alongX, outline[a + 1] + share * alongY];
  }
  return isInside ? [x, y] : [nearX, nearY];
}

/** The least x and y, then the greatest. */
export function boxAround(outline: Outline, margin = 0): number[] {
  const box = [Infinity, Infinity, -Infinity, -Infinity];
  outline.forEach((value, k) => {
    box[k & 1] = Math.min(box[k & 1], value - margin);
    box[2 + (k & 1)] = Math.max(box[2 + (k & 1)], value + margin);
  });
  return box;
}
