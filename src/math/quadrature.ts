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

/** The Gauss-Lobatto rule with `count` ≥ 2 nodes, both ends among them, exact to degree 2·count − 3. */
export function lobatto(count: number): Quadrature {
  const degree = count - 1;
  const endWeight = 1 / (count * degree);
  const nodes = [0];
  const weights = [endWeight];
  for (let k = 1; k < degree; k++) {
    let x = -Math.cos((Math.PI * k) / degree);
    for (let iteration = 0; iteration < 8; iteration++) {
      // Newton's method on (1 − x²)·P′, whose slope is −n(n + 1)·P by Legendre's equation.
      const [value, slope] = legendre(degree, x);
      x += ((1 - x * x) * slope * endWeight) / value;
    }
    nodes.push((1 + x) / 2);
    weights.push(endWeight / legendre(degree, x)[0] ** 2);
  }
  return { nodes: [...nodes, 1], weights: [...weights, endWeight] };
}
