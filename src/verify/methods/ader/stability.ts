import { spectrumOf } from '../../line-runs.js';
import { atLeast, atMost, finding, near, type Check, type Finding } from '../../method.js';

/** What is asked of the limit of one order. */
type Claims = readonly Pick<Finding, 'expected' | 'origin'>[];

const sharp = (limit: number): Claims => [{ expected: near(limit, 0.02), origin: 'paper' }];
const recorded = (limit: number): Claims => [{ expected: near(limit, 0.02), origin: 'regression' }];
/** The dissertation lists a CFL number that it works with. That must be stable; the limit itself lies above it. */
const safe = (listed: number, limit: number): Claims => [
  { expected: atLeast(listed), origin: 'paper' },
  ...recorded(limit),
];

async function upperLimits(
  name: string,
  type: string,
  firstOrder: number,
  rows: readonly Claims[],
): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [k, claims] of rows.entries()) {
    const order = firstOrder + k;
    const { largestStableCfl } = await spectrumOf(name, { scheme: { type, order } });
    findings.push(
      ...claims.map(({ expected, origin }) =>
        finding(`order ${order}`, largestStableCfl ?? Infinity, expected, origin),
      ),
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
    const origin = scheme.downwindSlope ? 'regression' : 'paper';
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
      upperLimits('ader-sine', 'ader-dg', 2, [
        sharp(0.33),
        sharp(0.17),
        safe(0.1, 0.104),
        sharp(0.069),
        safe(0.045, 0.05),
        sharp(0.038),
      ]),
  },
  { name: 'CFL limit of classical Active Flux', run: () => upperLimits('ader-sine', 'classical', 3, [sharp(1)]) },
  {
    name: 'CFL limit of Active Flux',
    run: () =>
      upperLimits('ader-sine', 'ader', 3, [
        sharp(1),
        safe(0.33, 0.382),
        safe(0.17, 0.2),
        safe(0.1, 0.1225),
        safe(0.069, 0.0825),
      ]),
  },
  {
    name: 'CFL limit of Active Flux with a wave at half speed',
    run: () => upperLimits('ader-box', 'ader', 3, [0.36, 0.19, 0.116, 0.078, 0.056].map(recorded)),
  },
  {
    name: 'CFL limit of Active Flux with a standing wave',
    run: () => upperLimits('ader-acoustics', 'ader', 3, [0.33, 0.166, 0.1, 0.066, 0.0476].map(recorded)),
  },
  { name: 'CFL limit of the implicit schemes', run: lowerLimits },
];
