import { spectrumOf } from '../../line-runs.js';
import {
  atLeast,
  atMost,
  finding,
  near,
  notReproducible,
  type Check,
  type Expectation,
  type Finding,
} from '../../method.js';

const NOT_SHARP = 'The dissertation lists a CFL number that it works with, which lies below the limit.';
const BLURRED =
  'Growth sets in gradually here, so the limit depends on how much is let pass. Ours lets 1e-3 a step pass.';

const sharp = (limit: number): Expectation[] => [near(limit, 0.02)];
const safe = (listed: number, note = NOT_SHARP): Expectation[] => [atLeast(listed), notReproducible(listed, note)];

async function upperLimits(
  name: string,
  type: string,
  firstOrder: number,
  rows: readonly Expectation[][],
  origin: Finding['origin'],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [k, expectations] of rows.entries()) {
    const order = firstOrder + k;
    const { largestStableCfl } = await spectrumOf(name, { scheme: { type, order } });
    findings.push(
      ...expectations.map((expected) => finding(`order ${order}`, largestStableCfl ?? Infinity, expected, origin)),
    );
  }
  return findings;
}

const LOWER_LIMITS: readonly (readonly [Record<string, string | number>, number])[] = [
  [{ method: 'finite-volume', order: 3 }, 1],
  [{ method: 'single-step', order: 3 }, 1],
  [{ method: 'single-step', order: 4 }, 1],
  [{ method: 'single-step', order: 5 }, 2],
  [{ method: 'modified', order: 3 }, 1],
  [{ method: 'modified', order: 4 }, 1.18],
  [{ method: 'modified', order: 5 }, 2.43],
  [{ method: 'modified', order: 5, downwindSlope: 'next-cell' }, 2.01],
];

async function lowerLimits(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [scheme, limit] of LOWER_LIMITS) {
    const { smallestStableCfl } = await spectrumOf('implicit-sine', { scheme: { type: 'implicit', ...scheme } });
    const origin = scheme.downwindSlope ? 'other code' : 'paper';
    findings.push(
      finding(`${Object.values(scheme).join(' ')}, stable above`, smallestStableCfl, near(limit, 0.02), origin),
    );
  }
  const neutral = await spectrumOf('implicit-volumes-sine');
  const loss = Math.max(...neutral.waves.map(({ amplification }) => Math.abs(amplification - 1)));
  const marginal = await spectrumOf('implicit-sine', { 'scheme.order': 5, 'scheme.cfl': 2 });
  return [
    ...findings,
    finding('finite-volume 4, largest | |λ| − 1 |', loss, atMost(1e-12), 'paper'),
    finding('single-step 5 at CFL 2, spectral radius', marginal.spectralRadius, near(1, 1e-9), 'paper'),
  ];
}

export const STABILITY_CHECKS: readonly Check[] = [
  {
    name: 'CFL limit of ADER-DG',
    run: () =>
      upperLimits(
        'ader-sine',
        'ader-dg',
        2,
        [sharp(0.33), sharp(0.17), safe(0.1), sharp(0.069), safe(0.045), sharp(0.038)],
        'paper',
      ),
  },
  {
    name: 'CFL limit of classical Active Flux',
    run: () => upperLimits('ader-sine', 'classical', 3, [sharp(1)], 'paper'),
  },
  {
    name: 'CFL limit of Active Flux',
    run: () =>
      upperLimits(
        'ader-sine',
        'ader',
        3,
        [sharp(1), ...[0.33, 0.17, 0.1, 0.069].map((listed) => safe(listed))],
        'paper',
      ),
  },
  {
    name: 'CFL limit of Active Flux with a wave at half speed',
    run: () => upperLimits('ader-box', 'ader', 3, [0.36, 0.19, 0.116, 0.078, 0.056].map(sharp), 'other code'),
  },
  {
    name: 'CFL limit of Active Flux with a standing wave',
    run: () =>
      upperLimits(
        'ader-acoustics',
        'ader',
        3,
        [...[0.33, 0.166, 0.1, 0.066].map(sharp), safe(0.046, BLURRED)],
        'other code',
      ),
  },
  { name: 'CFL limit of the implicit schemes', run: lowerLimits },
];
