import type { Case } from '../case/check.js';
import { InputError } from '../errors.js';
import { argument, complex, conjugate, minus, modulus, over, polar, times, type Complex } from '../math/complex.js';
import { findStability, type Stability } from './stability.js';
import { RING, UpdateSymbol } from './update-symbol.js';

/** How one step treats the fastest physical wave of a wavenumber. */
export interface WaveResponse {
  /** The wavenumber times the cell width. With several unknowns to a cell, it goes beyond π. */
  readonly wavenumber: number;
  /** The speed of its crests over the true speed. */
  readonly phaseSpeed: number;
  /** The factor by which a step multiplies its amplitude. */
  readonly amplification: number;
}

export interface Spectrum extends Stability {
  /** The CFL number of the case, to which the eigenvalues and the waves belong. */
  readonly cfl: number;
  readonly spectralRadius: number;
  /** For a nonlinear equation, the place x of the initial state about which it is linearised. */
  readonly linearisedAt?: number;
  /** Those of one step, for wavenumbers times cell width from 0 to π. The rest are their conjugates. */
  readonly modes: readonly { readonly wavenumber: number; readonly eigenvalues: readonly Complex[] }[];
  readonly waves: readonly WaveResponse[];
}

const SPACING = (2 * Math.PI) / RING;

function nearest(candidates: readonly Complex[], target: Complex): Complex {
  const distance = (z: Complex): number => modulus(minus(z, target));
  return candidates.reduce((best, z) => (distance(z) < distance(best) ? z : best));
}

/** Follows the eigenvalue that starts as the exact one, through all the wavenumbers that the unknowns can hold. */
function followWave(modes: Spectrum['modes'], cfl: number, unknownsPerVariable: number): WaveResponse[] {
  const eigenvaluesAt = (k: number): readonly Complex[] =>
    k % RING <= RING / 2 ? modes[k % RING].eigenvalues : modes[RING - (k % RING)].eigenvalues.map(conjugate);
  const miss = (sign: number): number => {
    const exact = polar(1, sign * cfl * SPACING);
    return modulus(minus(nearest(eigenvaluesAt(1), exact), exact));
  };
  const exactTurn = (miss(-1) <= miss(1) ? -1 : 1) * cfl * SPACING;
  const waves: WaveResponse[] = [];
  let [eigenvalue, turn, phase] = [complex(1), exactTurn, 0];
  for (let k = 1; k < (unknownsPerVariable * RING) / 2; k++) {
    const following = nearest(eigenvaluesAt(k), times(eigenvalue, polar(1, turn)));
    if (modulus(following) < 1e-9) break;
    turn = argument(over(following, eigenvalue));
    phase += turn;
    eigenvalue = following;
    waves.push({ wavenumber: k * SPACING, phaseSpeed: phase / (k * exactTurn), amplification: modulus(eigenvalue) });
  }
  return waves;
}

/** The linear stability, dispersion and dissipation of a case's scheme on a line, from steps of its own solver. */
export async function spectrum(checked: Case): Promise<Spectrum> {
  try {
    const symbol = await UpdateSymbol.of(checked);
    const { cfl } = checked.description.scheme;
    const eigenvaluesAt = symbol.at(cfl);
    if (!eigenvaluesAt)
      throw new InputError('at this CFL number a step is singular or overflows. Change it.', ['scheme', 'cfl']);
    const modes = Array.from({ length: RING / 2 + 1 }, (_, k) => ({
      wavenumber: k * SPACING,
      eigenvalues: eigenvaluesAt(k),
    }));
    // Unknowns that a step does not read, such as the points that finite volumes show, give eigenvalues of zero.
    const active = Math.max(...modes.map(({ eigenvalues }) => eigenvalues.filter((z) => modulus(z) > 1e-9).length));
    return {
      cfl,
      spectralRadius: Math.max(...modes.flatMap(({ eigenvalues }) => eigenvalues.map(modulus))),
      ...findStability(symbol),
      linearisedAt: symbol.linearisedAt,
      modes,
      waves: followWave(modes, cfl, Math.ceil(active / checked.problem.equation.size)),
    };
  } catch (error) {
    throw error instanceof InputError ? checked.locate(error) : error;
  }
}
