import { atMost } from '../../src/verify/method.js';
import { climb, l1Error, plotLadders, secondsToReach, type Rung } from '../ladder.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { secondsUnit, withRun } from '../timing.js';

/** By order, grids that bracket the errors 2e-5 and 2e-6. */
const SIZES = { 3: [32, 48, 64, 96, 136], 4: [16, 24, 36, 52], 5: [16, 24, 32, 40] };

export async function vortexLadders({ gpu }: BenchContext): Promise<Record<string, Rung[]>> {
  const ladders: Record<string, Rung[]> = {};
  for (const [order, sizes] of Object.entries(SIZES)) {
    const grids = sizes.map((size) => [size, size]);
    ladders[`order ${order}`] = await climb(
      gpu,
      'isentropic-vortex',
      grids,
      { 'scheme.order': Number(order) },
      l1Error('rho'),
    );
  }
  return ladders;
}

async function* figures(context: BenchContext): AsyncIterable<Figure> {
  const unit = secondsUnit(context.gpu);
  const ladders = await vortexLadders(context);
  for (const error of [2e-5, 2e-6]) {
    for (const [label, ladder] of Object.entries(ladders)) {
      yield { what: `vortex to ${error.toExponential()}, ${label}`, measured: secondsToReach(ladder, error), unit };
    }
  }
  await context.savePicture('error-against-time', await plotLadders('Isentropic vortex', unit, ladders));
  const floor = await withRun(context.gpu, 'isentropic-vortex', { 'mesh.cells': [256, 256] }, async (run) => {
    await run.advance();
    return l1Error('rho')(run);
  });
  yield { what: 'L1 error of the vortex on 256², in f32', measured: floor, unit: '', target: atMost(4e-7) };
}

export const section: Section = { name: 'accuracy', summary: 'Error against time, and the floor of f32', figures };
