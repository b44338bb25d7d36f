import { errorFalls, densityPeak, exactly, frontOf, integratedError, NORM_NAMES, norms } from '../line-checks.js';
import { between, distanceToOther, noWorseThan, withCells } from '../line-checks.js';
import { finish, pointErrors, start, unknownsOf } from '../line-runs.js';
import { atMost, finding, near } from '../method.js';
import type { CheckContext, Expectation, Finding, Method } from '../method.js';

/** Tables 1 and 2: cells; L1, L2 and L∞ of the averages; the same of the points. */
const COSINE = {
  strict: [
    [50, 5.991e-4, 8.611e-4, 2.248e-3, 6.678e-4, 9.309e-4, 2.175e-3],
    [100, 1.059e-4, 1.874e-4, 5.926e-4, 1.135e-4, 1.981e-4, 5.983e-4],
    [200, 1.769e-5, 4.132e-5, 1.643e-4, 1.863e-5, 4.299e-5, 1.677e-4],
    [400, 2.935e-6, 9.109e-6, 4.786e-5, 3.041e-6, 9.366e-6, 4.887e-5],
    [800, 4.818e-7, 2.004e-6, 1.396e-5, 4.964e-7, 2.043e-6, 1.398e-5],
  ],
  relaxed: [
    [50, 3.376e-4, 3.959e-4, 7.848e-4, 3.534e-4, 4.127e-4, 7.83e-4],
    [100, 4.229e-5, 4.697e-5, 6.642e-5, 4.3e-5, 4.751e-5, 6.652e-5],
    [200, 5.29e-6, 5.875e-6, 8.309e-6, 5.338e-6, 5.912e-6, 8.32e-6],
    [400, 6.614e-7, 7.346e-7, 1.039e-6, 6.648e-7, 7.374e-7, 1.04e-6],
    [800, 8.268e-8, 9.183e-8, 1.299e-7, 8.295e-8, 9.207e-8, 1.3e-7],
  ],
};

/** Table 3: cells, then L1, L2 and L∞ of the density point values. */
const ISENTROPIC = [
  [50, 5.818e-4, 6.581e-4, 1.39e-3],
  [100, 8.056e-5, 9.616e-5, 2.212e-4],
  [200, 1.126e-5, 1.363e-5, 3.038e-5],
  [400, 1.602e-6, 1.8e-6, 3.836e-6],
  [800, 4.828e-7, 3.78e-7, 7.396e-7],
];

/** The paper's sums count both ends of a periodic line. */
const withBothEnds = (errors: number[]): number[] => [...errors, errors[0]];

async function cosine(bounds: keyof typeof COSINE, { full }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [cells, ...published] of COSINE[bounds].slice(0, full ? 5 : 3)) {
    const simulation = await finish('pampa-cosine', withCells(cells, { 'scheme.bounds': bounds }));
    const { l1, l2, linf } = (await simulation.summary()).errors!.q;
    [l1, l2, linf, ...norms(withBothEnds(await pointErrors(simulation)), 1 / cells)].forEach((norm, k) => {
      const what = `${cells} cells, ${k < 3 ? 'averages' : 'points'}, ${NORM_NAMES[k % 3]}`;
      findings.push(finding(what, norm, near(published[k], 5e-4), 'paper'));
    });
  }
  return findings;
}

/**
 * The published rates fall to 1.7 to 2.4 on 800 cells: those entries hold an error that does not shrink, the excess over
 * an eighth of the row before. It may be as large on 400 cells.
 */
function expectInTable3(cells: number, norm: number): Expectation {
  const [coarser, finest] = ISENTROPIC.slice(-2).map((row) => row[norm + 1]);
  if (cells === 800) return between(coarser / 8, finest);
  const published = ISENTROPIC.find((row) => row[0] === cells)![norm + 1];
  if (cells === 400) return near(published, (finest - coarser / 8) / coarser);
  return near(published, norm === 2 ? 0.01 : 0.06);
}

async function isentropic(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [cells] of ISENTROPIC) {
    const errors = await pointErrors(await finish('pampa-isentropic', withCells(cells)));
    norms(withBothEnds(errors), 2 / cells).forEach((norm, k) =>
      findings.push(finding(`${cells} cells, ${NORM_NAMES[k]}`, norm, expectInTable3(cells, k), 'paper')),
    );
  }
  return findings;
}

const SCALAR_RANGES = [
  { name: 'pampa-shapes', least: 0, greatest: 1 },
  { name: 'pampa-burgers', least: -1, greatest: 2 },
  { name: 'buckley-leverett', least: 0, greatest: 1 },
];

/** Over every unknown after every step. */
async function scalarBounds(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { name, least, greatest } of SCALAR_RANGES) {
    for (const bounds of ['strict', 'relaxed']) {
      const simulation = await start(name, withCells(200, { 'scheme.bounds': bounds }));
      let excess = 0;
      while (simulation.time < simulation.checked.description.time.end) {
        await simulation.advance(undefined, { steps: 1 });
        for (const q of await unknownsOf(simulation)) excess = Math.max(excess, least - q, q - greatest);
      }
      const allowed = Number(((bounds === 'strict' ? 0 : 1e-3 * (greatest - least)) + 1e-14).toPrecision(12));
      findings.push(finding(`${name}, ${bounds}, beyond the data's range`, excess, atMost(allowed), 'paper'));
    }
  }
  return findings;
}

const RECORDED: readonly (readonly [name: string, cells: number, error: number])[] = [
  ['pampa-shapes', 400, 2.2e-2],
  ['pampa-burgers', 200, 5.2e-3],
  ['buckley-leverett', 200, 2.6e-2],
  ['buckley-leverett', 400, 1.6e-2],
  ['buckley-leverett', 800, 9.7e-3],
  ['pampa-sod', 200, 1.95e-3],
  ['pampa-leblanc', 500, 8.7e-3],
  ['pampa-rarefactions', 400, 3.1e-3],
];

async function jumps(context: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, cells, recorded] of RECORDED) {
    findings.push(
      noWorseThan(`${name}, ${cells} cells, L1`, await integratedError(context, name, withCells(cells)), recorded),
    );
  }
  const { cells } = await context.solve('pampa-burgers');
  return [...findings, exactly('pampa-burgers, place of the shock', frontOf(cells, 'q', 0.1), 0.39545, 0.03)];
}

async function shuOsher(context: CheckContext): Promise<Finding[]> {
  const distance = await distanceToOther(context, 'pampa-shu-osher', 400, 'mixed-shu-osher');
  return [
    noWorseThan('400 cells, L1 distance to mixed variables on 800', distance, 2.2e-2),
    ...(context.full ? await errorFalls(context, 'pampa-shu-osher', 400) : []),
  ];
}

async function sedov({ solve }: CheckContext): Promise<Finding[]> {
  const { cells } = await solve('pampa-sedov');
  const [peak, place] = densityPeak(cells);
  return [
    exactly('place of the shock', frontOf(cells, 'rho', 3), 0.5, 0.01),
    finding('peak density', peak, near(5.2, 0.02), 'regression'),
    finding('its place', place, near(0.489, 0.01), 'regression'),
  ];
}

export const method: Method = {
  name: 'pampa-bound-preserving-1d',
  paper:
    'Abgrall, Jiao, Liu and Wu, Bound-preserving Point-Average-Moment Polynomial-interpreted (PAMPA) scheme: one-dimensional case (2025)',
  checks: [
    { name: 'Table 1, strict bounds', run: (context) => cosine('strict', context) },
    { name: 'Table 2, relaxed bounds', run: (context) => cosine('relaxed', context) },
    { name: 'Table 3, near vacuum', run: isentropic },
    { name: 'bounds, Examples 1 to 3', run: scalarBounds },
    { name: 'jumps, Examples 1 to 3, 5, 7 and 8', run: jumps },
    { name: 'Shu-Osher, Example 6', run: shuOsher },
    { name: 'Sedov, Example 9', run: sedov },
  ],
};
