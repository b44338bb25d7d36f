import { markdownTable } from '../../case/key-reference.js';
import { EQUATIONS } from '../../equations/table.js';
import { BOUNDARY_KINDS, kindNamed } from '../../numerics/boundaries/table.js';
import { gpuObjection } from '../../run/simulation.js';
import type { SchemeDefinition } from '../../schemes/definition.js';
import { SCHEMES } from '../../schemes/table.js';
import { MESH_KINDS } from './samples.js';
import { solvedBy } from './walk.js';

/** By those that are there or by those that are not, whichever is shorter. */
function listEquations(types: readonly string[]): string {
  const all = EQUATIONS.map(({ type }) => type);
  const [present, absent] = [true, false].map((wanted) => all.filter((type) => types.includes(type) === wanted));
  if (absent.length === 0) return 'all';
  return absent.length < present.length ? `all but ${absent.join(', ')}` : present.join(', ');
}

function describeRow(row: SchemeDefinition): string[] {
  const solved = solvedBy(row);
  const equations = (wanted: (entry: (typeof solved)[number]) => unknown): string =>
    listEquations(solved.filter(wanted).map(([{ equation }]) => equation));
  const everything = equations(() => true);
  const limiters = row.limiters.map((limiter) => {
    const limited = equations(([{ scheme }]) => scheme.limiter === limiter);
    return limited === everything ? limiter : `${limiter} (${limited})`;
  });
  const cpuOnly = equations(([, checked]) => gpuObjection(checked));
  const hasAllBoundaries = BOUNDARY_KINDS.every((kind) => row.boundaries.includes(kind));
  return [
    row.meshes.join(', '),
    `\`${row.type}\``,
    row.orders.join(', '),
    limiters.join(', '),
    everything,
    row.gpu ? `yes${cpuOnly && `, but not ${cpuOnly}`}` : 'no',
    hasAllBoundaries ? 'all' : row.boundaries.filter((kind) => kindNamed(kind).holds === undefined).join(', '),
    row.features.join(', '),
  ];
}

/** The table in docs/schemes.md. Its equations are those whose sample case a row accepts. */
export function supportMatrix(): string {
  const place = ({ meshes }: SchemeDefinition): number => MESH_KINDS.indexOf(meshes[0]);
  const rows = SCHEMES.toSorted(
    (a, b) => place(a) - place(b) || a.type.localeCompare(b.type, 'en') || a.orders.length - b.orders.length,
  );
  const head = ['mesh', 'type', 'orders', 'limiters', 'equations', 'GPU', 'boundaries', 'also takes'];
  return markdownTable(head, rows.map(describeRow));
}
