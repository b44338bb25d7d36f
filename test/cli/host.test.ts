import { afterEach, describe, expect, it, vi } from 'vitest';
import { builtInCase, builtInSource } from '../../src/case/catalogue.js';
import { checkCase } from '../../src/case/check.js';
import { RunError } from '../../src/errors.js';
import { findHardwareChromium } from '../../src/node/chromium.js';
import { findGpu, findNativeGpu } from '../../src/node/dawn.js';
import { admissionFor, chooseHost, OpenHosts } from '../../src/node/host.js';
import { caseOf } from '../support.js';
import { WAVE } from './support.js';

// The choice among adapters that a test machine does not have. process.test.ts runs the real ones.
vi.mock('../../src/node/dawn.js');
vi.mock('../../src/node/chromium.js');
vi.mock('../../src/node/solver-page.js', () => ({ openSolverPage: async () => ({}) }));
vi.mock('node:os', async (original) => ({
  ...(await original()),
  availableParallelism: () => 2,
  totalmem: () => 2 ** 34,
}));
afterEach(() => vi.restoreAllMocks());

const device = (name, isSoftware) => ({ name, isSoftware, destroy() {} });

describe('auto', () => {
  it.each([
    ['Radeon', device('Radeon', false), { adapter: 'Arc' }],
    ['Arc in Chrome', device('lavapipe', true), { adapter: 'Arc' }],
    ['Arc in Chrome', undefined, { adapter: 'Arc' }],
    ['the f64 reference', device('lavapipe', true), undefined],
  ])('takes %s', async (expected, dawn, chrome) => {
    vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
    vi.mocked(findNativeGpu).mockResolvedValue(dawn);
    vi.mocked(findHardwareChromium).mockResolvedValue(chrome);
    const onNotice = vi.fn();
    expect((await chooseHost(caseOf(WAVE), { onNotice })).name).toBe(expected);
    expect(onNotice.mock.calls).toEqual([[expect.stringContaining(expected)]]);
  });
});

describe('auto without a hardware GPU', () => {
  const [short, long] = [0.001, 20].map((end) => builtInCase('isentropic-vortex', { 'time.end': end }));

  async function choose(checked, driver, ...more) {
    vi.mocked(findNativeGpu).mockResolvedValue(undefined);
    vi.mocked(findHardwareChromium).mockResolvedValue(undefined);
    vi.stubEnv('ACTIVEFLUX_ADAPTER', '');
    vi.mocked(findGpu).mockResolvedValue(driver && device(driver, true));
    const notices = [];
    return { host: await chooseHost(checked, { onNotice: (text) => notices.push(text) }, ...more), notices };
  }

  it.each([
    ['a long run', long, 'lavapipe', undefined, /^Running on lavapipe: .* in f32, should finish before/],
    ['a short run', short, 'lavapipe', undefined, /^Running on the f64 reference: .* no faster/],
    ['a slow driver', long, 'SwiftShader', undefined, /^Running on the f64 reference: .* no faster/],
    ['no driver', long, undefined, undefined, /^Running on the f64 reference: .* no software driver/],
    ['a checkpoint in f64', long, 'lavapipe', 'cpu', /^Running on the f64 reference: .* in f64 so far/],
  ])('says what it takes for %s', async (_, checked, driver, wasOn, notice) => {
    expect((await choose(checked, driver, undefined, wasOn)).notices).toEqual([expect.stringMatching(notice)]);
  });

  it('falls back on the reference if the driver refuses the case', async () => {
    const gpu = () => Promise.reject(new RunError('It does not compile.'));
    const refused = { ...long, scheme: { ...long.scheme, gpu } };
    const { host, notices } = await choose(refused, 'lavapipe');
    expect((await host.start(refused)).backend).toBe('cpu');
    expect(notices[1]).toBe('Running on the f64 reference after all. It does not compile.');
  });

  it('opens one device for several runs', async () => {
    const open = new OpenHosts();
    vi.mocked(findGpu).mockClear();
    for (let run = 0; run < 2; run++) expect((await choose(long, 'lavapipe', open)).host.name).toBe('lavapipe');
    expect(findGpu).toHaveBeenCalledTimes(1);
  });
});

it('refuses a grid for its size before it has looked at every cell', () => {
  // Only the whole survey would come upon the row with no density.
  const overrides = { 'mesh.cells': [8192, 8192], 'initial.rho': 'abs(y - 0.5) < 0.001 ? 0 : 1' };
  expect(() => checkCase(builtInSource('orszag-tang'), overrides, admissionFor({ backend: 'cpu' }))).toThrow(
    /mesh.cells: it needs .* GiB of memory, and this machine has/,
  );
});
