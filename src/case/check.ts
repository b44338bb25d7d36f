import { z } from 'zod';
import type { EquationContext } from '../equations/definition.js';
import { EQUATIONS } from '../equations/table.js';
import { InputError } from '../errors.js';
import { constant, substitute } from '../expression/formula.js';
import { positiveReal, withConstants } from '../expression/keys.js';
import { boundingBox, cellCount, forEachCentre } from '../mesh/geometry.js';
import { cellSize, isCartesian, type Mesh } from '../mesh/mesh.js';
import type { CommonOptions, SchemeDefinition } from '../schemes/definition.js';
import type { Problem } from '../schemes/problem.js';
import { readBoundaries } from './boundaries.js';
import { constantScope, fieldScope, readFormula, readState, withVariables } from './definitions.js';
import { readExact, solveExactly } from './exact.js';
import { MESHES } from './mesh-table.js';
import { readOutput, type OutputSettings } from './output.js';
import { toSolverUnits } from './problem.js';
import { chooseType, readKeys, readMapping, readTyped } from './read-keys.js';
import { readScheme } from './scheme.js';
import { readSourceTerms } from './source-terms.js';
import { isMapping, parseCase, type CaseSource, type FileReader, type Overrides } from './source.js';

const section = (meaning: string) => z.unknown().optional().describe(meaning);

export const caseKeys = {
  title: z
    .union([z.string(), z.number()], { error: 'expected text.' })
    .transform(String)
    .optional()
    .describe('A name for pictures and lists.'),
  description: z.string().optional().describe('One sentence on what happens.'),
  reference: z.string().optional().describe('Where the case comes from.'),
  equation: section('The conservation law and its parameters.'),
  mesh: section('The domain and its cells.'),
  define: section('Named formulas, in order.'),
  initial: section('The primitive variables at t = 0.'),
  exact: section(
    'The exact solution: formulas for some or all variables, or riemann or characteristics to have it found.',
  ),
  boundaries: section('The kind of each boundary.'),
  scheme: section('The discretisation.'),
  time: section('How long to run.'),
  output: section('What to write, and when.'),
};

export const timeKeys = {
  end: positiveReal().describe('The time at which the run ends.'),
  step: positiveReal().optional().describe('A fixed step size, in place of the one from scheme.cfl.'),
};

/** A case as it runs, with every default filled in. Written as YAML, it is a case file. */
export interface CaseDescription {
  readonly title?: string;
  readonly description?: string;
  readonly reference?: string;
  readonly equation: { readonly type: string } & Record<string, unknown>;
  readonly mesh: Record<string, unknown>;
  readonly define?: unknown;
  readonly initial?: unknown;
  readonly exact?: unknown;
  readonly boundaries?: unknown;
  readonly scheme: CommonOptions & Record<string, unknown>;
  readonly time: z.output<z.ZodObject<typeof timeKeys>>;
  readonly output: OutputSettings;
}

export interface Case {
  readonly source: CaseSource;
  readonly overrides: Overrides;
  readonly description: CaseDescription;
  readonly problem: Problem;
  /** @internal */
  readonly scheme: SchemeDefinition;
  readonly warnings: readonly string[];
  /** The files that the case has read, by the paths it gave. */
  readonly files: ReadonlyMap<string, Uint8Array>;
  /** @internal Adds the file and the line to an error that shows only later, such as a bad initial value at a corner. */
  locate(error: InputError): InputError;
}

const noFiles: FileReader = (path) => {
  throw new InputError(`${path} cannot be read here: the case was given as text alone.`, ['mesh', 'file']);
};

/** `dx` and `dy` for formulas: the size of the finest cell of a grid, or the mean on an irregular mesh. */
function spacing(mesh: Mesh): { dx: number; dy: number } {
  const { x, y } = boundingBox(mesh);
  const share = ((x[1] - x[0]) * (mesh.kind === 'line' ? 1 : y[1] - y[0])) / cellCount(mesh);
  const mean = mesh.kind === 'line' ? share : Math.sqrt(share);
  const [dx, dy] = isCartesian(mesh)
    ? cellSize(mesh).map((width) => width / 2 ** (mesh.refine?.levels ?? 0))
    : [mean, mean];
  return { dx, dy };
}

function checkValues(
  values: unknown,
  readFile: FileReader,
): Pick<Case, 'description' | 'problem' | 'scheme' | 'warnings'> {
  if (!isMapping(values))
    throw new InputError('a case is a mapping with equation, mesh, initial, boundaries and time.');
  // A key with nothing after it is as good as absent.
  const given = readKeys(
    caseKeys,
    Object.fromEntries(Object.entries(values).filter(([, value]) => value !== null)),
    [],
  );
  const define = readMapping(given.define ?? {}, ['define']);
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);

  const givenEquation = readTyped(given.equation, ['equation']);
  const equationRow = chooseType(EQUATIONS, givenEquation, ['equation']);
  const equationKeys = { type: z.string(), ...equationRow.keys, source: z.unknown().optional() };
  const settings = withConstants(constantScope(define, {}), () => readKeys(equationKeys, givenEquation, ['equation']));
  const constants = { ...settings, ...equationRow.constants?.(settings) };

  const givenMesh = readMapping(given.mesh, ['mesh']);
  const meshRow = chooseType(MESHES, { type: 'file' in givenMesh ? 'file' : undefined, ...givenMesh }, ['mesh']);
  const meshKeys = { type: z.string().optional(), ...meshRow.keys };
  const meshSettings = withConstants(constantScope(define, constants), () => readKeys(meshKeys, givenMesh, ['mesh']));
  const mesh = meshRow.create(meshSettings, { readFile, warn });

  const parameters = { ...spacing(mesh), ...constants };
  const definitions = fieldScope(define, parameters);
  const context: EquationContext = {
    scope: definitions,
    forEachCentre: (visit) => forEachCentre(mesh, visit),
    dimensions: mesh.kind === 'line' ? 1 : 2,
    formula: (text, path) => readFormula(text, definitions, ['equation', ...path]),
  };
  const equation = equationRow.create(settings, context);
  const scope = new Map([...(equationRow.fields?.(settings, context) ?? []), ...definitions]);
  const sourceScope = new Map([
    ...withVariables(scope, equation.primitives),
    ...(equationRow.names?.(settings, context) ?? []),
  ]);
  const sourceTerms = readSourceTerms(
    settings.source,
    equationRow.source?.(settings, context) ?? {},
    equation,
    sourceScope,
  );

  const initial = substitute(readState(given.initial, equation, scope, ['initial']), new Map([['t', constant(0)]]));
  const isWritten = given.exact !== undefined && typeof given.exact !== 'string';
  const written = isWritten ? readExact(given.exact, equation, scope, initial) : undefined;
  const usualState = (written?.variables.length === equation.size && written.formulas) || initial;
  const boundaries = readBoundaries(given.boundaries, mesh, { equation, scope, usualState });

  return withConstants(constantScope(define, parameters), () => {
    const time = readKeys(timeKeys, given.time, ['time']);
    const setting = { equation, mesh, initial, boundaries, hasSource: sourceTerms !== undefined, endTime: time.end };
    const exact = typeof given.exact === 'string' ? solveExactly(given.exact, setting, warn) : written;
    const problem = toSolverUnits({ equation, sourceTerms, mesh, scope, initial, exact, boundaries, time });
    const output = readOutput(given.output, problem, time.end, warn);
    const { scheme, options } = readScheme(given.scheme, problem, warn);
    const description = { ...given, equation: settings, mesh: meshSettings, scheme: options, time, output };
    return { description, problem, scheme, warnings };
  });
}

/** Checks the text of a case. Any mistake throws an InputError with its file, line and key. */
export function checkCase(source: CaseSource, overrides: Overrides = {}): Case {
  const { values, locate } = parseCase(source, overrides);
  const files = new Map<string, Uint8Array>();
  const readFile: FileReader = (path) => files.set(path, (source.readFile ?? noFiles)(path)).get(path)!;
  try {
    return { ...checkValues(values, readFile), source, overrides, files, locate };
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

/** The same case with further overrides. */
export function varyCase({ source, overrides }: Case, changes: Overrides): Case {
  const kept = Object.entries(overrides).filter(([key]) => !Object.hasOwn(changes, key));
  return checkCase(source, { ...Object.fromEntries(kept), ...changes });
}
