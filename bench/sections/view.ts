import { builtInCase } from '../../src/case/catalogue.js';
import { atLeast } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { measureViewSpeed } from '../view-speed.js';

const SECONDS = 3;
/** A software adapter needs seconds for a step, and the view draws only every few of them. */
const LEAST_STEPS = 16;

/** What the workbench's picture costs on 512² Euler. It needs the built app. */
async function* viewFigures(): AsyncIterable<Figure> {
  const checked = builtInCase('isentropic-vortex', { 'mesh.cells': [512, 512], 'time.end': 1000 });
  const { adapter, isSoftware, headless, viewed, steps } = await measureViewSpeed(checked, SECONDS, LEAST_STEPS);
  const kept = { unit: '× headless', target: atLeast(0.8) };
  yield { what: `Headless in Chrome, on ${adapter}`, measured: headless.perSecond / 1e6, unit: 'M cell-steps/s' };
  yield { what: 'In the workbench, by the clock', measured: viewed.perSecond / headless.perSecond, ...kept };
  if (isSoftware) {
    yield { what: 'In the workbench, by CPU time', measured: viewed.perCpuSecond / headless.perCpuSecond, ...kept };
  }
  yield { what: 'Steps per picture', measured: steps / viewed.frames, unit: '' };
}

export const section: Section = { name: 'view', summary: 'What drawing costs the solver', figures: viewFigures };
