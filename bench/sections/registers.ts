import { BUILT_IN_NAMES, builtInCase } from '../../src/case/catalogue.js';
import type { Case } from '../../src/case/check.js';
import type { Gpu } from '../../src/gpu/device.js';
import type { Pass } from '../../src/gpu/kernel.js';
import type { Pipeline } from '../../src/gpu/pipelines.js';
import { openIdleGpu } from '../../src/node/dawn.js';
import type { GpuSolver } from '../../src/numerics/time/gpu-solver.js';
import { assertRunsOnGpu, gpuObjection } from '../../src/run/simulation.js';
import { coarsen } from '../../src/verify/coarsen.js';
import { atMost } from '../../src/verify/method.js';
import { CARDS, roofline, type Card } from '../registers/cards.js';
import { compileFor, radvObjection, type KernelCost } from '../registers/radv.js';
import type { BenchContext, Figure, Section } from '../section.js';

const GRID = { 'mesh.cells': [256, 256] };

/** With the most registers that each may take. */
const USUAL_CASES: readonly [label: string, create: () => Case, registers?: number][] = [
  ['Euler', () => builtInCase('riemann-3', GRID), 128],
  ['MHD', () => builtInCase('orszag-tang', GRID), 168],
  ['Euler with a tracer', () => builtInCase('riemann-3', { ...GRID, 'equation.tracers': 'dye' })],
  ['MHD with a tracer', () => builtInCase('orszag-tang', { ...GRID, 'equation.tracers': 'dye' })],
  ['axisymmetric Euler', () => builtInCase('spherical-sedov', GRID)],
  ['water over a bed', () => builtInCase('wave-over-hump', GRID)],
  ['viscous Euler', () => builtInCase('viscous-shock-tube', GRID)],
  ['resistive MHD', () => builtInCase('harris-sheet', GRID)],
  ['order 5', () => builtInCase('isentropic-vortex', { ...GRID, 'scheme.order': 5 })],
  ['MHD, order 5', () => builtInCase('alfven-wave', { ...GRID, 'scheme.order': 5 })],
  ['triangles', () => builtInCase('isentropic-vortex', { 'mesh.cells': [128, 128], 'mesh.type': 'triangles' })],
];

/** The pipelines that a case adds to those of a device, and the passes of one of its steps. */
async function setUp(gpu: Gpu, checked: Case): Promise<{ added: Pipeline[]; passes: Pass[]; cells: number }> {
  assertRunsOnGpu(checked);
  const before = new Set(await gpu.pipelines.all());
  const solver = (await checked.scheme.gpu!(gpu, checked.problem, checked.description.scheme)) as GpuSolver;
  const [passes, { cells }] = [solver.passes(), solver];
  solver.dispose();
  return { added: (await gpu.pipelines.all()).filter((pipeline) => !before.has(pipeline)), passes, cells };
}

const detailsOf = (cost: KernelCost): Record<string, number> => ({
  spilled: cost.spilled,
  scratch: cost.scratch,
  LDS: cost.workgroupMemory,
  'groups per SIMD': cost.groupsPerSimd,
  VALU: cost.arithmetic,
  VMEM: cost.memoryInstructions,
});

/** A dispatch whose size only the GPU knows counts with its bytes alone. */
function modelOf(card: Card, cost: KernelCost, passes: readonly Pass[]): ReturnType<typeof roofline> {
  const groupsOf = ({ workgroups }: Pass): number =>
    'size' in workgroups ? 0 : workgroups[0] * (workgroups[1] ?? 1) * (workgroups[2] ?? 1);
  const sum = (of: (pass: Pass) => number): number => passes.reduce((total, pass) => total + of(pass), 0);
  return roofline(
    card,
    sum(({ bytes }) => bytes),
    sum(groupsOf) * cost.workgroupSize * cost.arithmetic,
  );
}

async function* ofOneCase(family: string, label: string, checked: Case, mostRegisters?: number): AsyncIterable<Figure> {
  const gpu = await openIdleGpu();
  const { added, passes, cells } = await setUp(gpu, checked).finally(() => gpu.destroy());
  const costs = compileFor(
    family,
    added.map(({ code }) => code),
  );
  const card = CARDS[family];
  let seconds = 0;
  for (const [k, cost] of costs.entries()) {
    const { memory, arithmetic } = modelOf(
      card,
      cost,
      passes.filter(({ pipeline }) => pipeline === added[k].pipeline),
    );
    seconds += Math.max(memory, arithmetic);
    yield {
      what: `${label}: ${added[k].label}`,
      measured: cost.registers,
      unit: 'registers',
      target: mostRegisters === undefined ? undefined : atMost(mostRegisters),
      details: {
        ...detailsOf(cost),
        'model: memory ps': (1e12 * memory) / cells,
        'arithmetic ps': (1e12 * arithmetic) / cells,
      },
    };
  }
  const spilled = costs.reduce((sum, cost) => sum + cost.spilled, 0);
  yield { what: `${label}: spilled`, measured: spilled, unit: 'registers', target: atMost(0) };
  yield {
    what: `${label}: a model of the ${card.name}, not measured`,
    measured: cells / seconds / 1e6,
    unit: 'M cell-steps/s',
  };
}

/** The largest kernel of each name, and every one that spills. */
async function* ofEveryCase(family: string): AsyncIterable<Figure> {
  const gpu = await openIdleGpu();
  const found = new Map<string, { label: string; name: string }>();
  for (const name of BUILT_IN_NAMES) {
    const checked = builtInCase(name);
    if (gpuObjection(checked)) continue;
    const { added } = await setUp(gpu, coarsen(checked, 8));
    for (const { code, label } of added) if (!found.has(code)) found.set(code, { label, name });
  }
  gpu.destroy();
  const costs = compileFor(family, [...found.keys()]);
  const kernels = [...found.values()].map((kernel, k) => ({ ...kernel, cost: costs[k] }));
  kernels.sort((a, b) => a.label.localeCompare(b.label) || b.cost.registers - a.cost.registers);
  for (const [k, { label, name, cost }] of kernels.entries()) {
    if (label === kernels[k - 1]?.label && cost.spilled === 0) continue;
    yield {
      what: `${label}, largest in ${name}`,
      measured: cost.registers,
      unit: 'registers',
      details: detailsOf(cost),
    };
  }
  const spilling = costs.filter(({ spilled }) => spilled > 0).length;
  yield {
    what: `of the ${costs.length} kernels of all built-in cases, spilling`,
    measured: spilling,
    unit: '',
    target: atMost(0),
  };
}

async function* figures({ card, checked, full }: BenchContext): AsyncIterable<Figure> {
  if (checked) return yield* ofOneCase(card, checked.source.name, checked);
  for (const [label, create, registers] of USUAL_CASES) yield* ofOneCase(card, label, create(), registers);
  if (full) yield* ofEveryCase(card);
}

export const section: Section = {
  name: 'registers',
  summary: "What AMD's compiler makes of each kernel, and a model of its time per cell-step",
  takesCase: true,
  objection: radvObjection,
  figures,
};
