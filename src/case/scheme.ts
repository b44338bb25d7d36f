import { z } from 'zod';
import { NETWORK, VESSEL } from '../equations/abilities.js';
import { InputError, type KeyPath } from '../errors.js';
import { isConstant } from '../expression/formula.js';
import { count, positiveReal } from '../expression/keys.js';
import { isCartesian } from '../mesh/mesh.js';
import type { CommonOptions, Feature, SchemeDefinition } from '../schemes/definition.js';
import { SCHEMES } from '../schemes/table.js';
import type { Problem } from '../solver/problem.js';
import { plainChoice, plainKeys, plainValue } from './plain-form.js';
import { chooseType, readKeys, readTyped, readValue, typesOf } from './read-keys.js';
import { checkSolenoidal } from './solenoidal.js';
import { checkWallLayers } from './wall-layers.js';
import { checkWallsInField } from './walls-in-field.js';

export const DEFAULT_SCHEME = 'semi-discrete';

export const commonSchemeKeys = {
  type: z.string().describe('The family of schemes.'),
  order: count().describe('The order of accuracy.'),
  limiter: z.string().describe('What keeps shocks clean and states admissible.'),
  cfl: positiveReal().describe('The step size, as a share of the time that the fastest wave takes to cross a cell.'),
};

const FEATURES: Readonly<Record<Feature, { path: KeyPath; lack: string; isUsed(problem: Problem): boolean }>> = {
  source: { path: ['equation'], lack: 'it takes no source terms', isUsed: ({ source }) => source !== undefined },
  obstacles: {
    path: ['mesh', 'obstacles'],
    lack: 'it takes no obstacles',
    isUsed: ({ mesh }) => isCartesian(mesh) && mesh.obstacles.length > 0,
  },
  bathymetry: {
    path: ['equation', 'bathymetry'],
    lack: 'it cannot balance a bed that is not flat',
    isUsed: ({ equation: { bathymetry } }) => bathymetry !== undefined && !isConstant(bathymetry, 0),
  },
  diffusion: {
    path: ['equation'],
    lack: 'it has no viscosity, heat conduction, resistivity or diffusivity',
    isUsed: ({ equation }) => equation.diffusion !== undefined,
  },
  tracers: {
    path: ['equation', 'tracers'],
    lack: 'it carries no tracers',
    isUsed: ({ equation }) => equation.tracers !== undefined,
  },
  axisymmetry: {
    path: ['mesh', 'axisymmetric'],
    lack: 'it solves in the plane only',
    isUsed: ({ axisymmetric }) => !!axisymmetric,
  },
  vessel: {
    path: ['equation', 'type'],
    lack: 'it cannot balance the wall of a vessel',
    isUsed: ({ equation }) => !!VESSEL.of(equation),
  },
  network: {
    path: ['equation', 'type'],
    lack: 'it has no junctions',
    isUsed: ({ equation }) => !!NETWORK.of(equation),
  },
};

/** Why a scheme cannot solve a problem on its own kind of mesh. */
function objection(scheme: SchemeDefinition, problem: Problem): { reason: string; path: KeyPath } | undefined {
  const reason = scheme.refuses?.(problem.equation);
  if (reason) return { reason, path: ['equation', 'type'] };
  for (const [feature, { path, lack, isUsed }] of Object.entries(FEATURES)) {
    if (isUsed(problem) && !scheme.features.includes(feature as Feature)) return { reason: lack, path };
  }
  for (const [name, rules] of problem.boundaries) {
    const rule = rules.find(({ kind }) => !scheme.boundaries.includes(kind));
    if (!rule) continue;
    return {
      reason: `it has ${scheme.boundaries.join(', ')} boundaries, not ${rule.kind}`,
      path: ['boundaries', name],
    };
  }
  return undefined;
}

/** The rows that can solve a problem as it is. */
export function schemesFor(problem: Problem): SchemeDefinition[] {
  return SCHEMES.filter((scheme) => scheme.meshes.includes(problem.mesh.kind) && !objection(scheme, problem));
}

/** What works on this mesh, and on which others of its dimension the scheme of this type would. */
function alternatives(problem: Problem, type: string): string {
  const list = (rows: readonly SchemeDefinition[], label: (row: SchemeDefinition) => string): string =>
    [...new Set(rows.map(label))].join('; ');
  const anywhere = SCHEMES.filter((scheme) => !objection(scheme, problem));
  if (anywhere.length === 0) return 'No scheme supports this combination.';
  const here = schemesFor(problem);
  if (here.length === 0) {
    return `These work on other meshes: ${list(anywhere, (row) => `${row.type} on ${row.meshes.join(', ')}`)}.`;
  }
  const { kind } = problem.mesh;
  const kinds = anywhere.flatMap((row) => (row.type === type ? row.meshes : []));
  const others = new Set(kinds.filter((other) => (other === 'line') === (kind === 'line')));
  const hint = others.size > 0 && !others.has(kind) ? `It can on other meshes: ${[...others].join(', ')}. ` : '';
  return `${hint}These work: ${list(here, (row) => `${row.type} (order ${row.orders.join(', ')})`)}.`;
}

function chooseRow(given: Record<string, unknown>, problem: Problem): SchemeDefinition {
  const { type } = chooseType(SCHEMES, given, ['scheme']);
  const { kind } = problem.mesh;
  const refuse = (reason: string, path: KeyPath): never => {
    throw new InputError(
      `${type} cannot solve this ${problem.equation.type} case: ${reason}. ${alternatives(problem, type)}`,
      path,
    );
  };
  const onMesh = SCHEMES.filter((row) => row.type === type && row.meshes.includes(kind));
  if (onMesh.length === 0) refuse(`it does not run on ${kind} meshes`, ['scheme', 'type']);
  const order = readValue(count().optional(), given.order, ['scheme', 'order']);
  const ofOrder = onMesh.filter((row) => order === undefined || row.orders.includes(order));
  if (ofOrder.length === 0) refuse(`it has no order ${order} on ${kind} meshes`, ['scheme', 'order']);

  // The row that knows most of what was given wins, and among equals the most specialised.
  const misfits = (row: SchemeDefinition): number =>
    Object.keys(given).filter((key) => !(key in commonSchemeKeys || key in row.keys)).length +
    Number(given.limiter !== undefined && !row.limiters.includes(given.limiter as string));
  const ranked = ofOrder.toSorted((a, b) => misfits(a) - misfits(b) || a.orders.length - b.orders.length);
  const willing = ranked.find((row) => !objection(row, problem));
  if (willing) return willing;
  const { reason, path } = objection(ranked[0], problem)!;
  return refuse(reason, path);
}

/** Which row reads the keys depends on them, so they are made plain for every row of their type. */
function plainScheme(value: unknown): Record<string, unknown> {
  const typed = { type: DEFAULT_SCHEME, ...readTyped(value ?? {}, typesOf(SCHEMES), ['scheme']) };
  const rows = SCHEMES.filter((row) => row.type === typed.type);
  const names = [commonSchemeKeys, ...rows.map((row) => row.keys)].flatMap(Object.keys);
  const given = plainKeys(typed, names, ['scheme']);
  for (const { keys, limiters } of rows) {
    if ('limiter' in given) given.limiter = plainChoice(given.limiter, limiters);
    for (const [key, schema] of Object.entries(keys)) {
      if (key in given) given[key] = plainValue(schema, given[key], ['scheme', key]);
    }
  }
  return given;
}

export function readScheme(
  value: unknown,
  problem: Problem,
  warn: (message: string) => void,
): { scheme: SchemeDefinition; options: CommonOptions & Record<string, unknown> } {
  const given = plainScheme(value);
  const scheme = chooseRow(given, problem);
  const keys = { ...commonSchemeKeys, limiter: z.enum(scheme.limiters), ...scheme.keys };
  const usual = { order: scheme.orders[0], limiter: scheme.limiters[0] };
  const options = readKeys(keys, { ...usual, ...scheme.defaults(problem, { ...usual, ...given }), ...given }, [
    'scheme',
  ]);
  scheme.check?.(problem, options, warn);
  checkSolenoidal(problem, warn);
  checkWallsInField(problem, options, warn);
  checkWallLayers(problem, warn);
  return { scheme, options };
}
