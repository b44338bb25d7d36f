import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Simulation } from '../../../src/index.js';
import { recordRun } from '../../../src/io/record-run.js';
import { Recorder } from '../../../src/io/recorder.js';
import { GpuSolver } from '../../../src/numerics/time/gpu-solver.js';
import { advanceToEnd } from '../../../src/run/solve.js';
import { caseOf, testGpu } from '../../support.js';

afterEach(() => vi.restoreAllMocks());

/**
 * The real device on a virtual clock: each step that is submitted takes a set time, and a read-back arrives a latency
 * after the work before it, or at the next tick of a timer as in Firefox.
 */
function virtualMachine(gpu, { stepsPerSecond, latency, ticks = false }) {
  const machine = { now: 0, idleFrom: 0, longestSubmission: 0, mostInFlight: 0 };
  const { submit } = GpuSolver.prototype;
  const read = Object.getPrototypeOf(gpu).read.bind(gpu);
  let [arrivals, inFlight] = [Promise.resolve(), 0];
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * machine.now);
  vi.spyOn(GpuSolver.prototype, 'submit').mockImplementation(function (passes) {
    const seconds = passes.filter((pass) => this.clock.ticks.slice(0, 2).includes(pass)).length / stepsPerSecond;
    machine.longestSubmission = Math.max(machine.longestSubmission, seconds);
    machine.idleFrom = Math.max(machine.idleFrom, machine.now) + seconds;
    submit.call(this, passes);
  });
  vi.spyOn(gpu, 'read').mockImplementation((...range) => {
    const done = Math.max(machine.idleFrom, machine.now);
    const due = ticks ? latency * (Math.floor(done / latency + 1e-9) + 1) : done + latency;
    const reading = read(...range);
    machine.mostInFlight = Math.max(machine.mostInFlight, ++inFlight);
    return (arrivals = arrivals.then(async () => {
      const [bytes] = await Promise.all([reading, nextTurn()]);
      machine.now = Math.max(machine.now, due);
      inFlight--;
      return bytes;
    }));
  });
  return machine;
}

/** The cheapest real scheme, for so many steps of about 1/20. */
const wave = (steps) =>
  caseOf({
    equation: { type: 'advection', velocity: ['1 + 0.1*sin(t)', 0] },
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [8, 1] },
    initial: { q: 'sin(2*pi*x)' },
    boundaries: 'periodic',
    scheme: { type: 'finite-volume', order: 1, integrator: 'forward-euler' },
    time: { end: steps / 20 },
    output: { formats: ['csv'] },
  });

async function timeRun(checked, settings, drive) {
  vi.restoreAllMocks();
  const gpu = await testGpu();
  const machine = virtualMachine(gpu, settings);
  const simulation = await Simulation.create(checked, { gpu });
  const began = machine.now;
  await drive(simulation);
  const share = simulation.steps / (machine.now - began) / settings.stepsPerSecond;
  return { ...machine, share, simulation };
}

const nowhere = { write: async () => {}, append: async () => {} };

const DRIVERS = {
  'solve()': (simulation) => advanceToEnd(simulation, {}),
  'the command line': (simulation) => recordRun(simulation, new Recorder(simulation, nowhere), { onPause() {} }),
  async 'a budget of a thirtieth of a second'(simulation) {
    while (simulation.time < simulation.checked.description.time.end) {
      await simulation.advance(undefined, { seconds: 1 / 30 });
    }
  },
};

describe.each([
  ['10 ms', { latency: 0.01 }],
  ['100 ms', { latency: 0.1 }],
  ['a timer of 100 ms', { latency: 0.1, ticks: true }],
])('with a read-back of %s', (_name, timing) => {
  it.each(Object.keys(DRIVERS))('%s keeps the GPU busy for four fifths of the time', async (driver) => {
    const found = await timeRun(wave(1500), { stepsPerSecond: 50, ...timing }, DRIVERS[driver]);
    expect(found.share).toBeGreaterThan(0.8);
    expect(found.mostInFlight).toBeGreaterThan(1);
    expect(found.longestSubmission).toBeLessThan(0.5);
  });
});

it('keeps a GPU busy whose batches are shorter than the read-back', async () => {
  const gpu = await testGpu();
  /** Its steps are the clock's tick and idle passes, which reach the cap on the passes of a batch early. */
  class Bare extends GpuSolver {
    cells = 1;
    stagesPerStep = 1;
    prepare = async () => {};
    measurePasses = () => [];
    stepPasses = () => Array(511).fill(undefined);
    submit(passes) {
      super.submit(passes.filter(Boolean));
    }
  }
  const machine = virtualMachine(gpu, { stepsPerSecond: 1000, latency: 0.1 });
  const solver = await new Bare(gpu, 'Bare', { endTime: 5000, fixedStep: 1 }, 1).start();
  await solver.advance(5000);
  expect(solver.progress.steps).toBe(5000);
  expect(5 / machine.now).toBeGreaterThan(0.8);
});

it('takes the same steps however they are batched, through vetoes too', async () => {
  const checked = caseOf({
    equation: { type: 'advection', velocity: ['sin(3*t)^3', 0] },
    mesh: { type: 'cartesian', x: [0, 1], y: [0, 1], cells: [16, 1] },
    initial: { q: 'sin(2*pi*x)' },
    boundaries: 'periodic',
    scheme: { limiter: 'none' },
    time: { end: 5 },
  });
  const outcome = async (latency, drive) => {
    const { simulation } = await timeRun(checked, { stepsPerSecond: 100, latency }, drive);
    const records = [];
    for await (const record of simulation.solver.save()) records.push(record);
    return { progress: simulation.solver.progress, records };
  };
  const single = await outcome(0, async (simulation) => {
    while (simulation.time < 5) await simulation.advance(5, { steps: 1 });
  });
  expect(single.progress.vetoes).toBeGreaterThan(3);
  expect(await outcome(0.1, (simulation) => simulation.advance())).toEqual(single);
});
