/** A rule on [0, 1] whose weights add up to one. */
export interface Quadrature {
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export const SIMPSON: Quadrature = { nodes: [0, 0.5, 1], weights: [1 / 6, 2 / 3, 1 / 6] };

/** The Legendre polynomial of a degree at x, and its slope there (for |x| < 1). */
function legendre(degree: number, x: number): [number, number] {
  let previous = 1;
  let value = x;
  for (let k = 2; k <= degree; k++) [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
  return [value, (degree * (x * value - previous)) / (x * x - 1)];
}

/** The Gauss-Legendre rule with `count` nodes, exact to degree 2·count − 1. */
export function gauss(count: number): Quadrature {
  const nodes: number[] = [];
  const weights: number[] = [];
  for (let k = 0; k < count; k++) {
    let x = -Math.cos((Math.PI * (k + 0.75)) / (count + 0.5));
    for (let iteration = 0; iteration < 8; iteration++) {
      const [value, slope] = legendre(count, x);
      x -= value / slope;
    }
    nodes.push((1 + x) / 2);
    weights.push(1 / ((1 - x * x) * legendre(count, x)[1] ** 2));
  }
  return { nodes, weights };
}
