import { builtInCase } from '../../src/case/catalogue.js';
import { chooseHost } from '../../src/node/host.js';
import type { Simulation } from '../../src/run/simulation.js';
import { atMost } from '../../src/verify/method.js';
import type { BenchContext, Figure, Section } from '../section.js';
import { throughputs, wallSeconds } from '../timing.js';

/** The browser is a fresh one, so the first step includes compiling. */
async function* figures({ full }: BenchContext): AsyncIterable<Figure> {
  const square = (name: string, size: number, type = 'cartesian') =>
    builtInCase(name, { 'mesh.cells': [size, size], 'mesh.type': type });
  const host = await chooseHost(square('isentropic-vortex', 8), { browser: true });
  try {
    let run!: Simulation;
    const firstStep = await wallSeconds(async () => {
      run = await host.start(square('isentropic-vortex', 512));
      await run.advance(undefined, { steps: 1 });
    });
    const unit = 'M cell-steps/s';
    yield { what: `${host.name}: first step of Euler, 512²`, measured: firstStep, unit: 's', target: atMost(3) };
    yield { what: `${host.name}: Euler, 512²`, ...(await throughputs([run], wallSeconds))[0], unit };
    if (!full) return;
    const others = {
      'MHD, 256²': square('orszag-tang', 256),
      'Euler, 32768 triangles': square('isentropic-vortex', 128, 'triangles'),
    };
    for (const [what, checked] of Object.entries(others)) {
      yield {
        what: `${host.name}: ${what}`,
        ...(await throughputs([await host.start(checked)], wallSeconds))[0],
        unit,
      };
    }
  } finally {
    await host.close();
  }
}

export const section: Section = {
  name: 'browser',
  summary: 'Headless Chrome, through Puppeteer',
  isQuick: true,
  figures,
};
