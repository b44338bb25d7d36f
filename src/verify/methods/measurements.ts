import { mean, range, sum } from 'd3-array';
import { SIDES } from '../../mesh/mesh.js';
import type { CellTable } from '../../run/solve.js';
import type { Backend } from '../../solver/solver.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';
import { solveValues, type Values } from '../written-cases.js';

const SQUARE = { x: [0, 1], y: [0, 1] };
const MESHES: Readonly<Record<string, (count: number) => Values>> = {
  grid: (count) => ({ type: 'cartesian', ...SQUARE, cells: [count, count] }),
  'adaptive grid': (count) => ({
    ...MESHES.grid(count),
    refine: { levels: 1, patch: 8, criterion: 0, regions: [{ x: [0.1, 0.4], y: [0.1, 0.4], level: 1 }] },
  }),
  triangles: (count) => ({ ...MESHES.grid(count), type: 'triangles', jitter: 0.2 }),
  polygons: (count) => ({ ...MESHES.grid(count), type: 'polygons', jitter: 0.2 }),
};

/** Spread evenly, and on no line of a mesh. */
const PLACES = range(1, 33).map((k) => [(k * 0.7548777) % 1, (k * 0.5698403) % 1]);

/** A wave drifts past the probes. The integral of its square is 1/2 at all times. */
async function smoothWave(
  context: CheckContext,
  mesh: (count: number) => Values,
  backend: Backend,
): Promise<Finding[]> {
  const errors: number[][] = [];
  // On coarser polygons the scheme's own order is still 2.75.
  for (const count of mesh(1).type === 'polygons' ? [32, 64] : [16, 32]) {
    const values = {
      equation: { type: 'advection', velocity: [1, 0.5] },
      mesh: mesh(count),
      initial: { q: 'sin(2*pi*(x + y))' },
      boundaries: 'periodic',
      scheme: { limiter: 'none' },
      time: { end: 0.1 },
      output: { probes: { ...PLACES }, integrals: { square: 'q^2' } },
    };
    const { probes, summary } = await solveValues(context, values, backend);
    const misses = PLACES.flatMap(([x, y], probe) =>
      probes!.time.map((t, row) => Math.abs(probes![`${probe}_q`][row] - Math.sin(2 * Math.PI * (x + y - 1.5 * t)))),
    );
    errors.push([mean(misses)!, Math.abs(summary.integrals.square - 0.5)]);
  }
  return ['the probes', 'the integral'].map((what, k) =>
    finding(`order of ${what}`, orderBetween(errors[0][k], errors[1][k]), atLeast(2.8), 'exact solution'),
  );
}

/** Each row holds the mean force over the step that ends at its time. */
const impulseOn = (forces: CellTable, walls: readonly string[], part: string): number =>
  sum(walls, (wall) =>
    sum(forces.time, (time, row) => (time - (forces.time[row - 1] ?? 0)) * forces[`${wall}_${part}`][row]),
  );

/** A blast in a stream, which hits the walls of its box and on grids an obstacle. The limiter acts at both. */
async function closedBox(
  context: CheckContext,
  meshOf: (count: number) => Values,
  backend: Backend,
): Promise<Finding[]> {
  const hasObstacle = meshOf(1).type === 'cartesian';
  const mesh = meshOf(hasObstacle ? 16 : 8);
  const walls = [...SIDES, ...(hasObstacle ? ['obstacles'] : [])];
  const values = {
    equation: 'euler',
    mesh: hasObstacle ? { ...mesh, obstacles: [{ x: [0.5, 0.75], y: [0.25, 0.5] }] } : mesh,
    initial: { rho: 1, u: 1, v: -0.5, p: 'hypot(x - 0.3, y - 0.2) < 0.15 ? 20 : 1' },
    boundaries: 'wall',
    time: { end: 0.04 },
    output: { forces: walls },
  };
  const { forces, summary } = await solveValues(context, values, backend);
  const impulse = (part: string): number => impulseOn(forces!, walls, part);
  const { rho: mass, rhou, rhov } = summary.totals;
  const imbalance = Math.hypot(mass - rhou - impulse('fx'), -0.5 * mass - rhov - impulse('fy')) / mass;
  const rounding = backend === 'gpu' ? 2e-7 : 1e-14;
  return [finding('momentum lost less the impulse of the forces', imbalance, atMost(rounding), 'exact solution')];
}

/** Gas in a closed drum. Its state is of the second degree, which the polynomials of the rings must give exactly. */
async function drum(context: CheckContext, meshOf: (count: number) => Values, backend: Backend): Promise<Finding[]> {
  const walls = ['left', 'right', 'top'];
  const values = {
    equation: 'euler',
    mesh: { ...meshOf(8), x: [0, 4], y: [0, 4], axisymmetric: true, ...(meshOf(1).refine ? { cells: [16, 16] } : {}) },
    initial: { rho: '1 + y/4 + x*y/16', u: 0, p: '5 - x' },
    boundaries: { bottom: 'axis', default: 'wall' },
    time: { end: 0.2 },
    output: { forces: walls, probes: { inner: [1.3, 0.2] }, integrals: { volume: 1, mass: 'rho' } },
  };
  const { forces, probes, summary } = await solveValues(context, values, backend);
  const { totals, integrals } = summary;
  const rounding = backend === 'gpu' ? 1e-6 : 1e-12;
  return [
    finding('density at a probe by the axis', probes!.inner_rho[0], near(1.06625, 1e-4), 'exact solution'),
    finding('volume over π', integrals.volume / Math.PI, near(64, rounding), 'exact solution'),
    finding('integral of the density over π', integrals.mass / Math.PI, near(128, 1e-5), 'exact solution'),
    finding(
      'impulse over the momentum lost',
      -impulseOn(forces!, walls, 'fx') / totals.rhou,
      near(1, rounding),
      'exact solution',
    ),
  ];
}

/** The oblique shock of Mach 2 at 10° raises the pressure 1.70658 times, over a ramp of width 1 behind a floor of 0.5. */
async function ramp({ solve }: CheckContext): Promise<Finding[]> {
  const overrides = { time: { end: 20, steady: 1e-5 }, 'output.forces': ['ramp', 'inlet', 'outlet'] };
  const { summary } = await solve('supersonic-ramp', overrides, 'gpu');
  const { ramp: force, inlet, outlet } = summary.forces!;
  return [
    finding('residual, while the limiter flips', summary.residual!, atMost(1e-5), 'exact solution'),
    finding('drag', force.fx, near(0.30092, 0.01), 'exact solution'),
    finding('downward force', -force.fy, near(2.20658, 0.01), 'exact solution'),
    finding('mass flow in', -inlet.massFlow, near(2.8, 1e-5), 'exact solution'),
    finding('mass flow out', outlet.massFlow, near(2.8, 1e-4), 'exact solution'),
  ];
}

/** The regression test of SU2 has 0.335 and 0.0222 for this flow, on a mesh of its own. */
async function aerofoil({ solve }: CheckContext): Promise<Finding[]> {
  const { summary } = await solve('naca0012', { time: { end: 20, steady: 1e-3 } }, 'gpu');
  const { cl, cd } = summary.forces!.airfoil;
  return [
    finding('residual', summary.residual!, atMost(1e-3), 'exact solution'),
    finding('cl', cl!, near(0.34, 0.02 / 0.34), 'other code'),
    finding('cd', cd!, near(0.0225, 0.0015 / 0.0225), 'other code'),
  ];
}

/** An oblique shock and its reflection, through a corner of finer cells. */
async function localSteps(context: CheckContext, backend: Backend): Promise<Finding[]> {
  const settle = async (isLocal: boolean): Promise<number[]> => {
    const values = {
      equation: 'euler',
      mesh: {
        type: 'cartesian',
        x: [0, 2],
        y: [0, 1],
        cells: [16, 8],
        refine: { levels: 1, patch: 8, criterion: 0, regions: [{ x: [0, 0.25], y: [0.75, 1], level: 1 }] },
      },
      initial: { rho: 1, u: 2.9, p: '1/1.4' },
      boundaries: {
        left: 'inflow',
        top: { type: 'inflow', rho: 1.69997, u: 2.61934, v: -0.50632, p: 1.52819 },
        bottom: 'wall',
        right: 'outflow',
      },
      scheme: { localSteps: isLocal },
      time: { end: 20, steady: 1e-6 },
      output: { forces: SIDES },
    };
    const { forces, steps } = (await solveValues(context, values, backend)).summary;
    return [forces!.bottom.fy, sum(Object.values(forces!), ({ massFlow }) => massFlow) / 2.9, steps];
  };
  const [[usual, , usualSteps], [force, leak, steps]] = [await settle(false), await settle(true)];
  return [
    finding('force on the floor, over that with one step size', force / usual, near(1, 1e-5), 'exact solution'),
    finding('net flow of mass, over the inflow', Math.abs(leak), atMost(2e-6), 'exact solution'),
    finding('steps, over those with one step size', steps / usualSteps, atMost(0.9), 'regression'),
  ];
}

const onEachMesh = (
  name: string,
  run: (context: CheckContext, mesh: (count: number) => Values, backend: Backend) => Promise<Finding[]>,
): Check[] =>
  Object.entries(MESHES).flatMap(([label, mesh]) =>
    (['cpu', 'gpu'] as const).map((backend) => ({
      name: `${name}, ${label}, ${backend}`,
      run: (context) => run(context, mesh, backend),
    })),
  );

export const method: Method = {
  name: 'measurements',
  paper: 'Probes, integrals, forces and steady runs, against exact solutions',
  checks: [
    ...onEachMesh('smooth wave', smoothWave),
    ...onEachMesh('closed box', closedBox),
    ...onEachMesh('drum', drum),
    { name: 'local steps on an adaptive grid, cpu', run: (context) => localSteps(context, 'cpu') },
    { name: 'local steps on an adaptive grid, gpu', fullOnly: true, run: (context) => localSteps(context, 'gpu') },
    { name: 'supersonic ramp', fullOnly: true, run: ramp },
    { name: 'transonic aerofoil', fullOnly: true, run: aerofoil },
  ],
};
