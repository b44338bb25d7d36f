import { describe, expect, it } from 'vitest';
import { WARMTH, withDiffusion } from '../../src/equations/diffusion.js';
import { mhd } from '../../src/equations/mhd.js';
import { call, constant, variable } from '../../src/expression/formula.js';
import { checkFile, edited } from '../case/support.js';
import { difference, evaluateWgsl, randomSamples, written } from './harness.js';

const SITE = { x: 0, y: 0, t: 0 };
const plasma = (viscosity) =>
  withDiffusion(mhd(1.5), { viscosity, conductivity: constant(5), resistivity: constant(7), diffusivity: constant(0) });

describe('the diffusive flux', () => {
  it("is that of Navier, Stokes, Fourier and Ohm's law", () => {
    const values = Float64Array.of(2, 1, 2, 3, 4, 5, 6, 1);
    const slopes = Float64Array.of(9, 1, 2, 3, 0, 4, 5, 6, 9, 7, 5, 0, 1, 0, 0, 0);
    const { diffusion } = plasma(constant(3));
    const flux = written(8, (out) => diffusion.diffusiveFlux(out, 0, values, 0, slopes, 0, 1, 0, SITE));
    // τxx = 3·(2·1 − ⅔·6), τxy = 3·(7 + 2), τxz = 3·3; J = (0, −5, 3), and (J × B)x = −45.
    expect(difference(flux, [0, 6, -27, -9, 0, -21, -35, 6 - 54 - 27 - 30 - 7 * 45])).toBeLessThan(1e-14);
  });

  it('has a twin', async () => {
    const equation = plasma(call('*', call('sqrt', variable(WARMTH)), call('+', variable('x'), 1)));
    const { diffusion } = equation;
    const samples = randomSamples(equation, 6);
    const found = await evaluateWgsl(equation, samples, [
      { wgsl: 'diffusiveFlux(toDiffused(state), vector, other, normal, site)' },
      { wgsl: 'vec4f(largestDiffusivity(toDiffused(state), site))', isProbe: true },
      { wgsl: 'fromDiffused(toDiffused(state))' },
    ]);
    samples.forEach(({ state, vector, other, normal, site }, k) => {
      const values = written(8, (out) => diffusion.toDiffused(out, 0, state, 0));
      const slopes = Float64Array.of(...vector, ...other);
      const flux = written(8, (out) => diffusion.diffusiveFlux(out, 0, values, 0, slopes, 0, ...normal, site));
      expect(difference(found[k][0], flux)).toBeLessThan(1e-5);
      expect(difference(found[k][1], [diffusion.largestDiffusivity(values, 0, site)])).toBeLessThan(1e-5);
      expect(difference(found[k][2], state)).toBeLessThan(1e-5);
    });
  });
});

describe('a mistake with diffusion is refused with its line', () => {
  const viscous = (wall) =>
    edited('gamma: 1.4', 'viscosity: 1e-3*sqrt(T)').replace('default: wall', `default: ${wall}`);
  it.each([
    [edited('gamma: 1.4', 'viscosity: -1'), /:2:.*equation.viscosity: it is -1. Give a finite value/],
    [edited('gamma: 1.4', 'viscosity: 1/0'), /:2:.*equation.viscosity/],
    [edited('gamma: 1.4', 'conductivity: x*T'), /:2:.*equation.conductivity: it is -0.328125 at x = -0.75/],
    [edited('gamma: 1.4', 'viscosity: 1, prandtl: 0'), /:2:.*write conductivity: 0/],
    [edited('gamma: 1.4', 'prandtl: 1, conductivity: 1'), /:2:.*Keep one/],
    [edited('default: wall', 'default: no-slip'), /:15:.*no-slip needs viscosity/],
    [viscous('{ type: no-slip, u: 1 }'), /:15:.*the velocity crosses right/],
    [viscous('{ type: no-slip, T: -3 }'), /:15:.*default.T: it is -3/],
    [viscous('{ type: no-slip, p: 1 }'), /:15:.*takes no such key/],
    [`${viscous('no-slip')}scheme: one-step`, /it has no viscosity/],
  ])('%#', (text, message) => {
    expect(() => checkFile(text)).toThrow(message);
  });
});
