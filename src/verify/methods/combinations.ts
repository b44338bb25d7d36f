import { gpuObjection } from '../../run/simulation.js';
import type { SchemeDefinition } from '../../schemes/definition.js';
import { SCHEMES } from '../../schemes/table.js';
import { checkOnGpu, checkSteps, labelOf, solvedBy } from '../combinations/walk.js';
import type { Check, Finding, Method } from '../method.js';

/** Of the findings of one kind, those that miss, or else the largest. */
function worst(findings: readonly Finding[]): Finding[] {
  const misses = findings.filter(({ expected, measured }) => !expected.holds!(measured));
  if (misses.length > 0) return misses;
  const largest = findings.reduce((a, b) => (b.measured > a.measured ? b : a));
  return [{ ...largest, what: `worst of ${findings.length}, ${largest.what}` }];
}

const onReference = (row: SchemeDefinition): Check => ({
  name: `${row.name} in f64`,
  async run() {
    const runs: Finding[][] = [];
    for (const [combination, checked] of solvedBy(row)) runs.push(await checkSteps(labelOf(combination), checked));
    return runs[0].flatMap((_, kind) => worst(runs.map((findings) => findings[kind])));
  },
});

const onGpu = (row: SchemeDefinition): Check => ({
  name: `${row.name} on the GPU`,
  fullOnly: true,
  async run({ gpu }) {
    const findings: Finding[] = [];
    for (const [combination, checked] of solvedBy(row)) {
      if (!gpuObjection(checked)) findings.push(await checkOnGpu(labelOf(combination), checked, await gpu()));
    }
    return worst(findings);
  },
});

export const method: Method = {
  name: 'combinations',
  paper: 'Every scheme with every equation and limiter that it takes, on a smooth wave',
  checks: [...SCHEMES.map(onReference), ...SCHEMES.filter((row) => row.gpu).map(onGpu)],
};
