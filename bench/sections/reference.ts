import { atLeast } from '../../src/verify/method.js';
import type { Figure, Section } from '../section.js';
import { cpuSeconds, throughputs, withRun } from '../timing.js';

const RUNS = [
  ['Euler', 'isentropic-vortex', 'none'],
  ['Euler', 'isentropic-vortex', 'mood'],
  ['MHD', 'orszag-tang', 'mood'],
] as const;

async function* figures(): AsyncIterable<Figure> {
  for (const [label, name, limiter] of RUNS) {
    const overrides = { 'mesh.cells': [128, 128], 'scheme.limiter': limiter };
    const [speed] = await withRun(undefined, name, overrides, (run) => throughputs([run], cpuSeconds));
    const target = limiter === 'none' ? atLeast(1) : undefined;
    yield { what: `${label}, 128², limiter ${limiter}`, ...speed, unit: 'M cell-steps/CPU-s', target };
  }
}

export const section: Section = {
  name: 'reference',
  summary: 'The f64 reference, on one core',
  isQuick: true,
  figures,
};
