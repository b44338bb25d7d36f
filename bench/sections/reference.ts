import { atLeast } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds, throughputs, withRun } from '../timing.js';

async function* figures(): AsyncIterable<Figure> {
  for (const limiter of ['none', 'mood']) {
    const overrides = { 'mesh.cells': [128, 128], 'scheme.limiter': limiter };
    const [speed] = await withRun(undefined, 'isentropic-vortex', overrides, (run) => throughputs([run], cpuSeconds));
    const target = limiter === 'none' ? atLeast(1) : undefined;
    yield { what: `Euler, 128², limiter ${limiter}`, ...speed, unit: 'M cell-steps/CPU-s', target };
  }
}

export const section: Section = {
  name: 'reference',
  summary: 'The f64 reference, on one core',
  isQuick: true,
  figures,
};
