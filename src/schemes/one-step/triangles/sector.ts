import { gradientWeight, meanWeight } from '../spherical-means.js';

/**
 * A triangle as one of its points sees it, turned so that the point is vertex 0 or the midpoint opposite it.
 * Its own coordinates are s = λ₁ and t = λ₂. The twin is shaders/schemes/one-step/triangles/sector.wgsl.ts.
 */
export class Sector {
  isMidpoint = false;
  /** The edges from vertex 0 to vertices 1 and 2, and the angle that the triangle covers at the point. */
  readonly edges = new Float64Array(4);
  angle = 0;
  /** ∇s and ∇t. */
  readonly gradients = new Float64Array(4);
  /** Per variable, the cubic about the point: its value, and the coefficients of s, t, s², st, t² and st·(s + t). */
  readonly cubic: Float64Array;
  /** The integrals of the same seven terms along the sector's unit arc. */
  private readonly moments = new Float64Array(7);

  constructor(size: number) {
    this.cubic = new Float64Array(7 * size);
  }

  findGradients(): void {
    const { edges, gradients } = this;
    const twiceArea = edges[0] * edges[3] - edges[1] * edges[2];
    gradients[0] = edges[3] / twiceArea;
    gradients[1] = -edges[2] / twiceArea;
    gradients[2] = -edges[1] / twiceArea;
    gradients[3] = edges[0] / twiceArea;
  }

  /** Fits a variable to `data`: the three vertices, the midpoints opposite them, and the average. */
  fit(variable: number, data: Float64Array): void {
    const { cubic } = this;
    const at = 7 * variable;
    const vertex = data[0];
    const bubble = 20 * (data[6] - data[3] + (data[6] - data[4]) + (data[6] - data[5]));
    const s = 4 * (data[5] - vertex) - (data[1] - vertex);
    const t = 4 * (data[4] - vertex) - (data[2] - vertex);
    const ss = data[1] - vertex - s;
    const tt = data[2] - vertex - t;
    const st = 4 * (data[3] - data[4] + (vertex - data[5])) + bubble;
    const shift = this.isMidpoint ? 0.5 : 0;
    cubic[at] = this.isMidpoint ? data[3] : vertex;
    cubic[at + 1] = s + shift * (2 * ss + st - 1.5 * bubble);
    cubic[at + 2] = t + shift * (2 * tt + st - 1.5 * bubble);
    cubic[at + 3] = ss - shift * bubble;
    cubic[at + 4] = st - 4 * shift * bubble;
    cubic[at + 5] = tt - shift * bubble;
    cubic[at + 6] = -bubble;
  }

  /** How far inside the sector a place at an offset (s, t) from the point is: negative if it is outside. */
  depth(s: number, t: number): number {
    return this.isMidpoint ? -(s + t) : Math.min(s, t);
  }

  sample(variable: number, s: number, t: number): number {
    const { cubic: c } = this;
    const at = 7 * variable;
    const mixed = s * t * (c[at + 4] + c[at + 6] * (s + t));
    return c[at] + (s * (c[at + 1] + s * c[at + 3]) + t * (c[at + 2] + t * c[at + 5]) + mixed);
  }

  findMoments(): void {
    const { edges, gradients: g, moments, angle } = this;
    const gradientSS = g[0] * g[0] + g[1] * g[1];
    const gradientST = g[0] * g[2] + g[1] * g[3];
    const gradientTT = g[2] * g[2] + g[3] * g[3];
    moments.fill(0);
    moments[0] = angle;
    moments[3] = 0.5 * angle * gradientSS;
    moments[4] = 0.5 * angle * gradientST;
    moments[5] = 0.5 * angle * gradientTT;
    if (this.isMidpoint) {
      this.addEnd(edges[2] - edges[0], edges[3] - edges[1], 1);
      this.addEnd(edges[0] - edges[2], edges[1] - edges[3], -1);
    } else {
      this.addEnd(edges[0], edges[1], 1);
      this.addEnd(edges[2], edges[3], -1);
    }
    moments[6] += (2 / 9) * ((2 * gradientST + gradientTT) * moments[1] + (2 * gradientST + gradientSS) * moments[2]);
  }

  /** Adds the sector's share of the change of (p, u, v) after sound has travelled `radius`: Eymann and Roe, (33). */
  addSound(change: Float64Array, o: number, radius: number): void {
    const { cubic: c, moments: m, gradients: g } = this;
    for (let variable = 0; variable < 3; variable++) {
      const at = 7 * variable;
      const linear = c[at + 1] * m[1] + c[at + 2] * m[2];
      const quadratic = c[at + 3] * m[3] + c[at + 4] * m[4] + c[at + 5] * m[5];
      change[o + variable] += series(MEAN, linear, quadratic, c[at + 6] * m[6], radius);
      const bendS = 2 * c[at + 3] * m[1] + c[at + 4] * m[2];
      const bendT = 2 * c[at + 5] * m[2] + c[at + 4] * m[1];
      const alongS = series(GRADIENT, c[at + 1] * m[0], bendS, c[at + 6] * (2 * m[4] + m[5]), radius);
      const alongT = series(GRADIENT, c[at + 2] * m[0], bendT, c[at + 6] * (2 * m[4] + m[3]), radius);
      if (variable !== 2) change[o + 1 - variable] -= alongS * g[0] + alongT * g[2];
      if (variable !== 1) change[o + 2 - variable] -= alongS * g[1] + alongT * g[3];
    }
  }

  /** On the unit circle s and t obey f″ = −f, so their products integrate to values at the two ends of the arc. */
  private addEnd(x: number, y: number, sign: number): void {
    const { gradients: g, moments } = this;
    const length = Math.sqrt(x * x + y * y);
    const s = (g[0] * x + g[1] * y) / length;
    const t = (g[2] * x + g[3] * y) / length;
    const turnS = (sign * (g[1] * x - g[0] * y)) / length;
    const turnT = (sign * (g[3] * x - g[2] * y)) / length;
    moments[1] += turnS;
    moments[2] += turnT;
    moments[3] += 0.5 * s * turnS;
    moments[4] += 0.25 * (s * turnT + t * turnS);
    moments[5] += 0.5 * t * turnT;
    moments[6] += (turnS * t * (2 * s + t) + turnT * s * (2 * t + s)) / 9;
  }
}

/** The weights of the terms of degree 1, 2 and 3. */
export const MEAN: readonly number[] = [1, 2, 3].map(meanWeight);
export const GRADIENT: readonly number[] = [1, 2, 3].map(gradientWeight);

function series(weights: readonly number[], first: number, second: number, third: number, radius: number): number {
  return radius * (weights[0] * first + radius * (weights[1] * second + radius * weights[2] * third));
}
