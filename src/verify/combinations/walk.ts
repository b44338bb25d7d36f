import type { Case } from '../../case/check.js';
import { EQUATIONS } from '../../equations/table.js';
import { InputError } from '../../errors.js';
import type { Gpu } from '../../gpu/device.js';
import { cellRule, forEachCell } from '../../run/cells.js';
import { compare } from '../../run/compare.js';
import { Simulation } from '../../run/simulation.js';
import type { SchemeDefinition } from '../../schemes/definition.js';
import { SCHEMES } from '../../schemes/table.js';
import { atMost, finding, type Finding } from '../method.js';
import { planeWave, type Profile } from './plane-wave.js';
import { sampleCase, type Combination } from './samples.js';

/** An order that selects a row, where it has one that no other row of its type has on the same mesh. */
function ownOrder(row: SchemeDefinition): number {
  const rivals = SCHEMES.filter(
    (other) => other !== row && other.type === row.type && other.meshes.some((mesh) => row.meshes.includes(mesh)),
  );
  return row.orders.find((order) => !rivals.some(({ orders }) => orders.includes(order))) ?? row.orders[0];
}

/** A row of the scheme table with each of its meshes and limiters, and every equation. */
export function combinationsOf(row: SchemeDefinition): Combination[] {
  const order = ownOrder(row);
  return row.meshes.flatMap((mesh) =>
    EQUATIONS.flatMap(({ type: equation }) =>
      row.limiters.map((limiter) => ({ equation, mesh, scheme: { type: row.type, order, limiter } })),
    ),
  );
}

export const labelOf = ({ equation, scheme }: Combination): string => `${equation}, limiter ${scheme.limiter}`;

/** The sample case of a combination, or its refusal. */
export function attempt(combination: Combination): Case | InputError {
  try {
    return sampleCase(combination);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The combinations that a row solves itself. Others are refused, or go to another row of its type. */
export function solvedBy(row: SchemeDefinition): [Combination, Case][] {
  return combinationsOf(row).flatMap((combination): [Combination, Case][] => {
    const outcome = attempt(combination);
    return outcome instanceof InputError || outcome.scheme !== row ? [] : [[combination, outcome]];
  });
}

const waves = new Map<string, [Profile, Profile]>();

/** The L1 error of the averages over their true L1 change, for the worst variable: 1 at a standstill, 2 backwards. */
async function errorOverChange({ solver, checked: { problem } }: Simulation): Promise<number> {
  const { size, type } = problem.equation;
  const key = JSON.stringify([type, problem.mesh.kind === 'line', problem.units, problem.endTime]);
  if (!waves.has(key)) waves.set(key, planeWave(problem));
  const [start, end] = waves.get(key)!;
  const [errors, changes] = [new Float64Array(size), new Float64Array(size)];
  for await (const piece of solver.pieces()) {
    const rule = cellRule(piece, 2);
    forEachCell(piece, (cell, centreX, centreY, area) => {
      for (let k = 0; k < size; k++) {
        let [before, after] = [0, 0];
        rule(cell, centreX, centreY, area, (x, y, weight) => {
          before += weight * start(k, x, y);
          after += weight * end(k, x, y);
        });
        errors[k] += area * Math.abs(piece.averages[cell * size + k] - after);
        changes[k] += area * Math.abs(after - before);
      }
    });
  }
  // A variable that hardly changes is measured against the others.
  const least = Math.max(...changes) / 4;
  return Math.max(...errors.map((error, k) => error / Math.max(changes[k], least)));
}

/** Each order has an error of its own size on these meshes, far below that of a wrong sign. */
const mostError = ({ description: { scheme }, problem }: Case): number =>
  scheme.order < 3 ? 0.3 : problem.mesh.kind === 'line' ? 0.02 : 0.1;

const MOST_DRIFT = 1e-12;

/** Runs a sample in f64: it must follow the wave, and conserve. */
export async function checkSteps(label: string, checked: Case): Promise<Finding[]> {
  const simulation = await Simulation.create(checked);
  await simulation.advance();
  const { divergence } = checked.problem.equation;
  // The Godunov-Powell source leaves mass alone conserved.
  const drifts = Object.values((await simulation.diagnostics()).drift).slice(0, divergence ? 1 : undefined);
  return [
    finding(
      `${label}: error over change`,
      await errorOverChange(simulation),
      atMost(mostError(checked)),
      'exact solution',
    ),
    finding(`${label}: drift`, Math.max(...drifts), atMost(MOST_DRIFT), 'exact solution'),
  ];
}

/** A hundred roundings of f32. The samples are of order one, and change by about 0.02. */
const MOST_DIFFERENCE = 1e-5;

export async function checkOnGpu(label: string, checked: Case, gpu: Gpu): Promise<Finding> {
  const { largest } = await compare(checked, gpu);
  return finding(`${label}: largest difference from f64`, largest, atMost(MOST_DIFFERENCE), 'other code');
}
