import { builtInCase } from '../../src/case/catalogue.js';
import type { Overrides } from '../../src/case/source.js';
import type { Gpu } from '../../src/gpu/device.js';
import { Simulation } from '../../src/run/simulation.js';
import { atLeast, atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { secondsUnit, throughputs, timerFor, type Sampled } from '../timing.js';

const UNLIMITED = { 'scheme.limiter': 'none' };

async function speeds(gpu: Gpu | undefined, size: number, cases: readonly [string, Overrides?][]): Promise<Sampled[]> {
  const runs: Simulation[] = [];
  try {
    for (const [name, overrides] of cases) {
      runs.push(await Simulation.create(builtInCase(name, { 'mesh.cells': [size, size], ...overrides }), { gpu }));
    }
    return await throughputs(runs, timerFor(gpu));
  } finally {
    for (const run of runs) run.dispose();
  }
}

async function* figures({ gpu, full }: BenchContext): AsyncIterable<Figure> {
  const unit = `M cell-steps/${secondsUnit(gpu)}`;
  const [limited, unlimited, typed, viscous] = await speeds(gpu, 512, [
    ['isentropic-vortex'],
    ['isentropic-vortex', UNLIMITED],
    ['custom-euler-vortex', UNLIMITED],
    ['isentropic-vortex', { 'equation.viscosity': 1e-3 }],
  ]);
  yield { what: 'Euler, 512²', ...limited, unit };
  yield { what: 'Euler, 512², unlimited', ...unlimited, unit, target: atLeast(1) };
  yield {
    what: 'cost of the limiter',
    measured: unlimited.measured / limited.measured,
    unit: '×',
    target: atMost(1.7),
  };
  yield {
    what: 'cost of typing Euler as formulas',
    measured: unlimited.measured / typed.measured,
    unit: '×',
    target: atMost(1.5),
  };
  yield { what: 'cost of viscosity', measured: limited.measured / viscous.measured, unit: '×', target: atMost(1.6) };

  const dye = { 'equation.tracers': 'dye', 'initial.dye': 'x > 0' };
  const [plain, dyed] = await speeds(gpu, 256, [['isentropic-vortex'], ['isentropic-vortex', dye]]);
  yield { what: 'cost of one tracer', measured: plain.measured / dyed.measured, unit: '×', target: atMost(1.5) };

  for (const size of full ? [64, 128, 256, 512, 1024, 2048] : [256]) {
    if (size !== 512) yield { what: `Euler, ${size}²`, ...(await speeds(gpu, size, [['isentropic-vortex']]))[0], unit };
    yield { what: `MHD, ${size}²`, ...(await speeds(gpu, size, [['orszag-tang']]))[0], unit };
    if (size > 1024) continue;
    const [onTriangles] = await speeds(gpu, size / 2, [['isentropic-vortex', { 'mesh.type': 'triangles' }]]);
    yield { what: `Euler, ${(size * size) / 2} triangles`, ...onTriangles, unit };
  }
  if (!full) return;
  const [[small], [large]] = [
    await speeds(gpu, 512, [['isentropic-vortex']]),
    await speeds(gpu, 1620, [['isentropic-vortex']]),
  ];
  yield {
    what: 'time per cell at ten times 512²',
    measured: small.measured / large.measured,
    unit: '×',
    target: atMost(1.3),
  };
}

export const section: Section = {
  name: 'throughput',
  summary: 'The default scheme through Dawn',
  isQuick: true,
  figures,
};
