import type { Overrides } from '../../case/source.js';
import { gauss } from '../../math/quadrature.js';
import type { Simulation } from '../../run/simulation.js';
import type { OneStepTriangleReferenceSolver } from '../../schemes/one-step/triangles/reference.js';
import { onGrid } from '../grid-checks.js';
import { beforeAndAfter, meshOrder } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, notReproducible } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';
import { backEndsAgree, inspectEnd, kineticEnergy, onlyPiece } from '../one-step-runs.js';

const RULE = gauss(6);

/** The paper's norm (21) of the first variable: the mean distance of the reconstruction from the exact solution. */
async function reconstructionError({ solver, checked }: Simulation): Promise<number> {
  const { exact, units, equation } = checked.problem;
  const reference = solver as OneStepTriangleReferenceSolver;
  const { places, offsets, areas } = reference.tables.layout;
  const expected = new Float64Array(equation.size);
  let [sum, domain] = [0, 0];
  for (let cell = 0; cell < solver.cells; cell++) {
    const sector = reference.reconstruction(cell);
    domain += areas[cell];
    RULE.nodes.forEach((s, a) => {
      RULE.nodes.forEach((share, b) => {
        const t = share * (1 - s);
        const [x, y] = [0, 1].map(
          (k) => places[2 * cell + k] + offsets[6 * cell + k] + s * sector.edges[k] + t * sector.edges[2 + k],
        );
        exact!.evaluate(expected, 0, x, y, solver.progress.time);
        const weight = 2 * areas[cell] * (1 - s) * RULE.weights[a] * RULE.weights[b];
        sum += weight * Math.abs(sector.sample(0, s, t) - expected[0]);
      });
    });
  }
  return (units.primitive[0] * sum) / domain;
}

const errorOf = (name: string, overrides: Overrides): Promise<number> =>
  inspectEnd(name, overrides, reconstructionError);

/** On 8², 16² and 32² squares cut in two, with Δt = 1/(2n), against an independent prototype. */
function regression(what: string, name: string, errors: readonly number[]): Check {
  return {
    name: `${what} on cut squares`,
    async run() {
      const findings: Finding[] = [];
      for (const [level, expected] of errors.entries()) {
        const n = 8 << level;
        const error = await errorOf(name, onGrid(n, n, { 'time.step': 1 / (2 * n) }));
        findings.push(finding(`norm (21), n = ${n}`, error, near(expected, 0.05), 'regression'));
      }
      return findings;
    },
  };
}

/** The paper's meshes are not given. These have about as many cells as its levels 3 and 4. */
const LEVELS = [onGrid(16, 18), onGrid(32, 36)].map((cells) => ({
  ...cells,
  'mesh.staggered': true,
  'mesh.jitter': 0.1,
}));

async function tables({ solve, full }: CheckContext): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [k, mesh] of LEVELS.slice(0, full ? 2 : 1).entries()) {
    const standing = await errorOf('triangle-standing-wave', { ...mesh, 'time.end': 2 });
    const drifting = await errorOf('triangle-linearised-euler', mesh);
    findings.push(
      finding(`Table 4, level ${3 + k}, at t = 2`, standing, near([1.3461e-2, 1.7868e-3][k], 0.3), 'paper'),
      finding(`Table 6, level ${3 + k}`, drifting, near([1.7753e-2, 2.0975e-3][k], 0.3), 'paper'),
    );
  }
  const early = await errorOf('triangle-standing-wave', LEVELS[0]);
  const { errors } = (await solve('triangle-linearised-euler', LEVELS[0])).summary;
  const advected = await errorOf('triangle-advection', LEVELS[0]);
  return [
    ...findings,
    finding('Table 4, level 3, at t = 1', early, notReproducible(1.3461e-2, 'The printed errors fit t = 2.'), 'paper'),
    // The column headed u repeats Table 6. The other one holds the velocity along the flow.
    finding('Table 7, level 3, u in the column of v', errors!.u.l1, near(8.6957e-3, 0.3), 'paper'),
    finding(
      'Table 3, level 3',
      advected,
      notReproducible(1.1293e-2, 'Its profile, speed and time are not given.'),
      'paper',
    ),
  ];
}

async function pulse(): Promise<Finding[]> {
  const { points } = await inspectEnd('triangle-pulse', {}, onlyPiece);
  const pressures = points.filter((_, k) => k % 3 === 0).toSorted();
  // The extremes of (1/100) ∫ k·exp(−k²/200)·cos(kt)·J₀(kr) dk at t = 1.25.
  return [
    finding('crest', pressures.at(-1)! - 1, near(0.1035, 0.05), 'exact solution'),
    finding('trough', pressures[0] - 1, near(-0.0548, 0.05), 'exact solution'),
  ];
}

async function steadyAdvection(): Promise<Finding[]> {
  return inspectEnd('triangle-steady-advection', LEVELS[0], async (simulation) => {
    // The steady state depends on the step size, so the shortened last step has disturbed it.
    await simulation.advance(1000, { steps: 600 });
    const before = (await onlyPiece(simulation)).averages;
    await simulation.advance(1000, { steps: 1 });
    const { averages } = await onlyPiece(simulation);
    const residual = averages.reduce((sum, value, cell) => sum + Math.abs(value - before[cell]), 0) / averages.length;
    return [finding('mean change per step', residual, atMost(1e-15), 'paper')];
  });
}

async function vortex({ gpu }: CheckContext): Promise<Finding[]> {
  const { before, after } = await beforeAndAfter('triangle-acoustic-vortex', {}, await gpu());
  return [
    finding('share of energy kept', kineticEnergy(after) / kineticEnergy(before), atLeast(0.9), 'exact solution'),
  ];
}

export const method: Method = {
  name: 'triangles-acoustics',
  paper: 'Eymann and Roe, Multidimensional Active Flux schemes (2013)',
  checks: [
    regression('standing wave', 'triangle-standing-wave', [6.33e-2, 8.55e-3, 1.109e-3]),
    regression('linearised Euler', 'triangle-linearised-euler', [1.94e-1, 2.81e-2, 3.48e-3]),
    regression('advection', 'triangle-advection', [5.57e-2, 8.08e-3, 1.04e-3]),
    { name: 'irregular meshes, Tables 3 to 7', run: tables },
    {
      name: 'order on irregular meshes',
      run: (context) => meshOrder(context, 'triangle-standing-wave', 'p', LEVELS, 2.8),
    },
    { name: 'pulse, (41)', run: pulse },
    { name: 'steady advection, Figure 6', run: steadyAdvection },
    { name: 'stationary vortex', fullOnly: true, run: vortex },
    backEndsAgree('triangle-linearised-euler', LEVELS[0]),
  ],
};
