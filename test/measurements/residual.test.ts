import { expect, it } from 'vitest';
import { Residual } from '../../src/run/measurements/residual.js';

/** The residual after 200 looks at a step that forms at once, and whose middle cell then does as it is told. */
async function residualOf(middle, isLimited = true) {
  const residual = new Residual(1);
  for (let look = 0; look < 200; look++) {
    const averages = look === 0 ? new Float64Array(3) : Float64Array.of(0, 0.5 + middle(look), 1);
    await residual.look([{ kind: 'line', averages }], {
      time: look,
      negligible: 0,
      limitedCellSteps: isLimited ? look : 0,
    });
  }
  return residual;
}

it('a flicker does not hold the residual up, but a drift or a swing does', async () => {
  const flicker = (look) => 1e-4 * Math.sin(2.4 * look);
  const flickering = await residualOf(flicker);
  expect(flickering.value).toBeLessThan(3e-6);
  expect(flickering.flicker).toBeLessThan(2e-4);
  expect((await residualOf(flicker, false)).value).toBeGreaterThan(1e-5);
  expect((await residualOf((look) => flicker(look) + 3e-5 * look)).value).toBeGreaterThan(1e-5);
  expect((await residualOf((look) => 3e3 * flicker(look))).value).toBeGreaterThan(1e-2);
});
