import { range } from 'd3-array';
import { findRoot } from '../../math/roots.js';
import type { Backend } from '../../solver/solver.js';
import { meanWhere } from '../mesh-runs.js';
import { atLeast, atMost, finding, near, orderBetween } from '../method.js';
import type { Check, CheckContext, Finding, Method } from '../method.js';
import { solveValues, type Values } from '../written-cases.js';

const GAMMA = 1.4;

const CHANNEL = { x: [0, 1], y: [0, 0.5], cells: [4, 2] };
const MESHES: Readonly<Record<string, Values>> = {
  grid: { ...CHANNEL, type: 'cartesian' },
  'adaptive grid': {
    ...CHANNEL,
    type: 'cartesian',
    y: [0, 1],
    cells: [8, 8],
    refine: { levels: 1, patch: 8, criterion: 'x < 0.5' },
  },
  triangles: { ...CHANNEL, type: 'triangles', jitter: 0.2 },
  polygons: { ...CHANNEL, type: 'polygons', jitter: 0.2 },
};

const farthest = (values: readonly number[], from: number): number =>
  values.reduce((worst, value) => (Math.abs(value - from) > Math.abs(worst - from) ? value : worst));

async function duct(context: CheckContext, mesh: Values, backend: Backend): Promise<Finding[]> {
  const boundaries = {
    left: { type: 'reservoir', p: 1, rho: 1 },
    right: { type: 'pressure', p: 0.9 },
    default: 'wall',
  };
  const values = { equation: 'euler', mesh, initial: { rho: 1, p: 1 }, boundaries, time: { end: 25 } };
  const { cells } = await solveValues(context, values, backend);
  return [finding('u in the worst cell', farthest(cells.u, 0.4556), near(0.4556, 0.005), 'exact solution')];
}

async function river(context: CheckContext, mesh: Values, backend: Backend): Promise<Finding[]> {
  const boundaries = { left: { type: 'discharge', q: 1 }, right: { type: 'level', surface: 2 }, default: 'wall' };
  const values = { equation: 'shallow-water', mesh, initial: { h: 2 }, boundaries, time: { end: 15 } };
  const { cells } = await solveValues(context, values, backend);
  const discharge = cells.h.map((h, cell) => h * cells.u[cell]);
  return [
    finding('h·u in the worst cell', farthest(discharge, 1), near(1, 0.005), 'exact solution'),
    finding('h in the worst cell', farthest(cells.h, 2), near(2, 0.005), 'exact solution'),
  ];
}

/** A pipe that is closed at one end and open at the other rings at its third mode. */
async function organPipe(context: CheckContext, type: string): Promise<Finding[]> {
  const errors: number[] = [];
  for (const count of [16, 32]) {
    const values = {
      equation: 'euler',
      mesh: { type, x: [0, 1], y: [0, 2 / count], cells: [count, 2] },
      define: { k: '2.5*pi', rise: '1e-6*sin(k*(1 - x))*cos(k*t)' },
      initial: { rho: '1.4 + 1.4*rise', p: '1 + 1.4*rise' },
      exact: { p: '1 + 1.4*rise' },
      boundaries: { right: { type: 'pressure', p: 1 }, default: 'wall' },
      time: { end: 1 },
    };
    errors.push((await solveValues(context, values, 'cpu')).summary.errors!.p.l1);
  }
  return [finding('order of p', orderBetween(errors[0], errors[1]), atLeast(2.7), 'exact solution')];
}

const NOZZLE = { length: 2, columns: 40, shock: 1.7, area: '1 + (x - 1)^2' };
const area = (x: number): number => 1 + (x - 1) ** 2;
const warming = (mach: number): number => 1 + ((GAMMA - 1) / 2) * mach ** 2;
const areaOverSonic = (mach: number): number => (warming(mach) / warming(1)) ** ((GAMMA + 1) / (2 * GAMMA - 2)) / mach;

/** The pressure at the exit that puts the shock at its place in a slender nozzle, over the stagnation pressure. */
function backPressure(): number {
  const machAt = (ratio: number, far: number): number => findRoot((mach) => areaOverSonic(mach) - ratio, 1, far);
  const before = machAt(area(NOZZLE.shock), 5);
  const behind = Math.sqrt(warming(before) / (GAMMA * before ** 2 - (GAMMA - 1) / 2));
  const kept = areaOverSonic(behind) / areaOverSonic(before);
  return kept * warming(machAt(area(NOZZLE.length) * kept, 0.01)) ** (GAMMA / (1 - GAMMA));
}

/** The upper half of the nozzle as an SU2 file, two cells high. */
function nozzleFile(): string {
  const { columns, length } = NOZZLE;
  const along = (line: (node: number) => string): string[] => range(0, 3 * columns, 3).map(line);
  const marker = (name: string, edges: string[]): string[] => [
    `MARKER_TAG= ${name}`,
    `MARKER_ELEMS= ${edges.length}`,
    ...edges,
  ];
  const across = (node: number): string[] => [`3 ${node} ${node + 1}`, `3 ${node + 1} ${node + 2}`];
  const points = range(columns + 1).flatMap((i) =>
    [0, 0.05, 0.1].map((height) => `${(i / columns) * length} ${height * area((i / columns) * length)}`),
  );
  return [
    `NDIME= 2\nNELEM= ${2 * columns}`,
    ...along((n) => `9 ${n} ${n + 3} ${n + 4} ${n + 1}\n9 ${n + 1} ${n + 4} ${n + 5} ${n + 2}`),
    `NPOIN= ${points.length}`,
    ...points,
    'NMARK= 3',
    ...marker('left', across(0)),
    ...marker('right', across(3 * columns)),
    ...marker('walls', [...along((n) => `3 ${n} ${n + 3}`), ...along((n) => `3 ${n + 2} ${n + 5}`)]),
  ].join('\n');
}

/** On a grid the widening is a source; on triangles it is the shape of the mesh. */
async function nozzle(context: CheckContext, isShaped: boolean, backend: Backend): Promise<Finding[]> {
  const { length, columns } = NOZZLE;
  const width = length / columns;
  const source = ['-widening*rho*u', '-widening*rho*u^2', 0, '-widening*u*(3.5*p + 0.5*rho*u^2)'];
  const values = {
    equation: { type: 'euler', ...(!isShaped && { source }) },
    mesh: isShaped ? 'nozzle.su2' : { type: 'cartesian', x: [0, length], y: [0, 1], cells: [columns, 2] },
    define: { widening: `2*(x - 1)/(${NOZZLE.area})` },
    initial: { rho: 1, p: 1 },
    boundaries: {
      left: { type: 'reservoir', p: 1, rho: 1 },
      right: { type: 'pressure', p: backPressure() },
      default: 'wall',
    },
    time: { end: 30 },
  };
  const { cells } = await solveValues(context, values, backend, nozzleFile());
  const pressures = range(columns).map((i) => meanWhere(cells, 'p', (x) => Math.floor(x / width) === i));
  const rises = pressures.map((p, i) => p - (pressures[i - 1] ?? p));
  const place = rises.indexOf(Math.max(...rises)) * width;
  const gap = Math.abs(place - NOZZLE.shock) / width;
  return [finding('cells from the steepest rise to the quasi-1D shock', gap, atMost(2), 'exact solution')];
}

const onEveryMesh = (name: string, check: typeof duct): Check[] =>
  Object.entries(MESHES).flatMap(([meshName, mesh]) =>
    (['cpu', 'gpu'] as const).map((backend) => ({
      name: `${name}, ${meshName}, ${backend}`,
      fullOnly: backend === 'gpu' || meshName === 'adaptive grid',
      run: (context) => check(context, mesh, backend),
    })),
  );

export const method: Method = {
  name: 'open-boundaries',
  paper: 'Inlets and outlets from characteristics, against exact solutions',
  checks: [
    ...onEveryMesh('duct', duct),
    ...onEveryMesh('river', river),
    { name: 'organ pipe, grid', run: (context) => organPipe(context, 'cartesian') },
    { name: 'organ pipe, triangles', run: (context) => organPipe(context, 'triangles') },
    { name: 'Laval nozzle, grid', fullOnly: true, run: (context) => nozzle(context, false, 'gpu') },
    { name: 'Laval nozzle, triangles', fullOnly: true, run: (context) => nozzle(context, true, 'gpu') },
  ],
};
