import { steadyStateChange } from '../checks/steady-vorticity.js';
import { onGrid, valueAt } from '../grid-checks.js';
import { beforeAndAfter } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, notReproducible, orderBetween } from '../method.js';
import type { CheckContext, Finding, Method } from '../method.js';
import { backEndsAgree, kineticEnergy } from '../one-step-runs.js';

async function steadyStates({ gpu }: CheckContext): Promise<Finding[]> {
  return [
    finding('change in 20 steps, f64', await steadyStateChange('exact'), atMost(1e-14), 'paper'),
    finding('change in 20 steps, f32', await steadyStateChange('exact', await gpu()), atMost(2e-6), 'paper'),
    finding('the same with eymann-roe, which loses them', await steadyStateChange('eymann-roe'), atLeast(0.1), 'paper'),
  ];
}

async function vortex({ gpu }: CheckContext): Promise<Finding[]> {
  const { before, after, summary } = await beforeAndAfter('acoustic-vortex', {}, await gpu());
  const why = 'The sampled vortex is no discrete steady state: it sheds weak sound, which a periodic box keeps.';
  return [
    finding(
      'share of energy kept at t = 100',
      kineticEnergy(after) / kineticEnergy(before),
      atLeast(0.99),
      'exact solution',
    ),
    finding('pressure that is left, Figure 14', summary.errors!.p.linf, notReproducible(0, why), 'paper'),
  ];
}

async function dampedVortex({ gpu }: CheckContext): Promise<Finding[]> {
  const { before, after } = await beforeAndAfter('acoustic-vortex', { 'scheme.evolution': 'eymann-roe' }, await gpu());
  return [
    finding('share of energy kept', kineticEnergy(after) / kineticEnergy(before), near(0.722, 0.02), 'regression'),
  ];
}

async function obliqueWaves({ solve, full }: CheckContext): Promise<Finding[]> {
  const n = full ? 100 : 50;
  const coarse = (await solve('acoustic-oblique-waves', onGrid(n, n))).summary.errors!;
  const fine = (await solve('acoustic-oblique-waves', onGrid(2 * n, 2 * n))).summary.errors!;
  return ['p', 'u', 'v'].map((name) =>
    finding(
      `order of ${name}, ${n}² to ${2 * n}² cells`,
      orderBetween(coarse[name].l1, fine[name].l1),
      atLeast(2.9),
      'paper',
    ),
  );
}

async function riemannProblems({ solve }: CheckContext): Promise<Finding[]> {
  const { summary, cells } = await solve('acoustic-radial-riemann');
  const plane = (await solve('acoustic-plane-riemann')).summary;
  const asymmetry = Math.abs(valueAt(cells, 'p', 0.245, 0.005) - valueAt(cells, 'p', 0.175, 0.175));
  return [
    finding('radial, error at the centre', Math.abs(valueAt(cells, 'p', 0, 0) - 2), atMost(1e-6), 'exact solution'),
    finding('radial, overshoot', Math.max(summary.max.p - 2, 1 - summary.min.p), atMost(0.05), 'exact solution'),
    finding('radial, p on the axis less p on the diagonal', asymmetry, atMost(0.02), 'exact solution'),
    finding('radial, drift of p', summary.drift.p, atMost(1e-14), 'exact solution'),
    finding('plane, L1 of p, in cell widths times the jump', plane.errors!.p.l1 / 0.01, atMost(1), 'exact solution'),
  ];
}

async function standingWave({ solve }: CheckContext): Promise<Finding[]> {
  const { errors } = (await solve('acoustic-standing-wave', onGrid(32, 32, { 'scheme.evolution': 'exact' }))).summary;
  return [finding('L1 of p, 32² cells', errors!.p.l1, near(1.97e-3, 0.02), 'regression')];
}

export const method: Method = {
  name: 'cartesian-acoustics',
  paper:
    'Barsukow, Hohm, Klingenberg and Roe, The Active Flux scheme on Cartesian grids and its low Mach number limit (2019)',
  checks: [
    { name: 'steady states, Theorem 7', run: steadyStates },
    { name: 'stationary vortex, §5.1', run: vortex },
    { name: 'the vortex with the operator of Eymann and Roe', fullOnly: true, run: dampedVortex },
    { name: 'oblique waves, §5.2', run: obliqueWaves },
    { name: 'Riemann problems, §5.3 and Figure 1', run: riemannProblems },
    { name: 'standing wave', run: standingWave },
    backEndsAgree('acoustic-oblique-waves', onGrid(50, 50)),
  ],
};
