import { afterEach, describe, expect, it, vi } from 'vitest';
import { findHardwareChromium } from '../../src/node/chromium.js';
import { findNativeGpu } from '../../src/node/dawn.js';
import { chooseHost } from '../../src/node/host.js';
import { caseOf } from '../support.js';
import { WAVE } from './support.js';

// The choice among adapters that a test machine does not have. process.test.ts runs the real ones.
vi.mock('../../src/node/dawn.js');
vi.mock('../../src/node/chromium.js');
vi.mock('../../src/node/solver-page.js', () => ({ openSolverPage: async () => ({}) }));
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
