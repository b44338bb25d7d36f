import { builtInCase } from '../case/catalogue.js';
import type { Overrides } from '../case/source.js';
import type { Gpu } from '../gpu/device.js';
import { compare } from '../run/compare.js';
import { Simulation } from '../run/simulation.js';
import type { CellTable } from '../run/solve.js';
import type { Piece } from '../solver/piece.js';
import { atMost, finding, type Check } from './method.js';

/** What the checks of the one-step schemes share. */

/** Runs a case to its end, and lets `inspect` look at the simulation. */
export async function inspectEnd<T>(
  name: string,
  overrides: Overrides,
  inspect: (simulation: Simulation) => Promise<T>,
  gpu?: Gpu,
): Promise<T> {
  const simulation = await Simulation.create(builtInCase(name, overrides), { gpu });
  try {
    await simulation.advance();
    return await inspect(simulation);
  } finally {
    simulation.dispose();
  }
}

/** The solution on a mesh that is small enough to come in one piece. */
export async function onlyPiece(simulation: Simulation): Promise<Piece> {
  const pieces: Piece[] = [];
  for await (const piece of simulation.pieces()) pieces.push(piece);
  if (pieces.length !== 1) throw new Error(`Expected one piece, and got ${pieces.length}.`);
  return pieces[0];
}

/** Twice the kinetic energy of the averages. The density is one where there is none. */
export function kineticEnergy({ area, u, v, rho }: CellTable): number {
  return area.reduce((sum, size, cell) => sum + size * (rho?.[cell] ?? 1) * (u[cell] ** 2 + v[cell] ** 2), 0);
}

export function backEndsAgree(name: string, overrides: Overrides): Check {
  return {
    name: `GPU against f64, ${name}`,
    async run({ gpu }) {
      const { largest } = await compare(builtInCase(name, overrides), await gpu());
      return [finding('largest difference', largest, atMost(2e-5), 'other code')];
    },
  };
}
