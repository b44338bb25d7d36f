import { describe, expect, it } from 'vitest';
import { mhd } from '../../src/equations/mhd.js';
import { difference, evaluateWgsl, randomSamples, written } from './harness.js';

const equation = mhd(5 / 3);
const conserved = (primitive) => written(8, (out) => equation.toConserved(out, 0, Float64Array.from(primitive), 0));
const SITE = { x: 0, y: 0, t: 0 };

describe('MHD', () => {
  it('has the fast speeds of a field along and across the normal', () => {
    const state = conserved([4, 0.5, 0, 0, 6, 0, 0, 38.4]);
    expect(equation.speed(state, 0, 1, 0, SITE)).toBeCloseTo(0.5 + 4, 13);
    expect(equation.speed(state, 0, 0, 1, SITE)).toBeCloseTo(5, 13);
  });

  it('has a fast speed that solves the dispersion relation', () => {
    for (const { state, normal } of randomSamples(equation)) {
      const [rho, u, v, , bx, by, bz, p] = written(8, (out) => equation.toPrimitive(out, 0, state, 0));
      const fast = equation.speed(state, 0, ...normal, SITE) - Math.abs(u * normal[0] + v * normal[1]);
      const sound = ((5 / 3) * p) / rho;
      const sum = sound + (bx * bx + by * by + bz * bz) / rho;
      expect(fast ** 4 - sum * fast ** 2 + (sound * (bx * normal[0] + by * normal[1]) ** 2) / rho).toBeCloseTo(0, 11);
      expect(fast ** 2).toBeGreaterThanOrEqual(sum / 2);
    }
  });

  it('meets the jump conditions across the shock of the shock-cloud case', () => {
    const sides = [
      conserved([3.86859, 0, 0, 0, 0, 2.1826182, -2.1826182, 167.345]),
      conserved([1, -11.2536, 0, 0, 0, 0.56418958, -0.56418958, 1]),
    ];
    const shockSpeed = 11.2536 / 2.86859;
    const [behind, ahead] = sides.map((state) =>
      written(8, (out) => equation.flux(out, 0, state, 0, 1, 0, SITE)).map((flux, k) => flux - shockSpeed * state[k]),
    );
    behind.forEach((value, k) => expect(Math.abs(value - ahead[k])).toBeLessThanOrEqual(1e-4 * Math.abs(value)));
  });

  it('carries a jump of the normal field with the flow, given the Godunov-Powell product', () => {
    for (const { state, normal } of randomSamples(equation)) {
      const primitive = written(8, (out) => equation.toPrimitive(out, 0, state, 0));
      const along = (k) => primitive[k] * normal[0] + primitive[k + 1] * normal[1];
      const wave = Float64Array.of(0, 0, 0, 0, ...normal, 0, along(4));
      const source = written(8, (out) => equation.divergence.divergenceSource(out, 0, state, 0));
      const moved = written(8, (out) => equation.jacobianProduct(out, 0, state, 0, wave, 0, ...normal, SITE));
      expect(
        difference(
          moved.map((value, k) => value + source[k]),
          wave.map((value) => along(1) * value),
        ),
      ).toBeLessThan(1e-13);
    }
  });

  it('keeps in f32 the fast speed where it meets the slow one, and repairs a pressure lost in rounding', async () => {
    const [sample] = randomSamples(equation, 1);
    const states = [conserved([1, 0, 0, 0, 1, 0, 0, 0.6]), conserved([1, 0, 0, 0, 0, 4096, 0, 1e-3])];
    const [[speed], [, repaired]] = await evaluateWgsl(
      equation,
      states.map((state) => ({ ...sample, state })),
      ['vec4f(speed(state, normal, site))', 'monitor(repair(state))'].map((wgsl) => ({ wgsl, isProbe: true })),
    );
    expect(speed[0]).toBeCloseTo(1, 6);
    expect(repaired[1]).toBeGreaterThan(0);
    expect(repaired[1]).toBeLessThan(4 * 2 ** -23 * states[1][7]);
  });
});
