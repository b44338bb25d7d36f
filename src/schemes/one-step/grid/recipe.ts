import { IDEAL_GAS, SOUND, TRANSPORT } from '../../../equations/abilities.js';
import type { Equation } from '../../../equations/equation.js';
import type { Formula } from '../../../expression/formula.js';
import { cellSize, SIDES, type CartesianMesh } from '../../../mesh/mesh.js';
import { FREE, type BoundaryKind } from '../../../numerics/boundaries/kind.js';
import { kindsOf } from '../../../numerics/boundaries/table.js';
import type { Problem } from '../../../solver/problem.js';
import type { Block } from '../../../storage/grid/layout.js';
import { flowFormulas, peakSpeeds } from '../flow.js';
import type { GasSettings } from './gas.js';
import type { GridOptions, Evolution } from './options.js';

/**
 * The exact acoustic operator is unstable beside ghost cells that copy the cell inside. Bit k is side k of SIDES.
 */
export interface OpenSides {
  /** The ghosts keep outgoing waves. Here the operator gives way to that of Eymann and Roe. */
  readonly radiating: number;
  /** Nothing is prescribed. Here the ghosts repeat the boundary itself. */
  readonly free: number;
}

function findOpenSides(problem: Problem): OpenSides {
  const bits = (test: (kinds: BoundaryKind[]) => boolean): number =>
    SIDES.reduce((sum, side, k) => sum | (Number(test(kindsOf(problem, side))) << k), 0);
  return {
    radiating: bits((kinds) => kinds.some((kind) => kind.keepsOutgoingWaves)),
    free: bits((kinds) => kinds.every(({ role }) => role === FREE)),
  };
}

/** All that settles a step on a patch, for both back ends. It holds for every refinement of the grid. */
export interface Recipe {
  readonly equation: Equation;
  readonly evolution: Evolution;
  readonly isLimited: boolean;
  /** Δx/Δy. */
  readonly aspect: number;
  readonly openSides: OpenSides;
  /** From `flowFormulas`, for transport by a given flow. */
  readonly flow?: readonly Formula[];
  /** The stream function, if the flux is the constant-preserving one. */
  readonly preservedStream?: Formula;
  /** Speeds along x and y that the step size must allow for, whatever the present ones. */
  readonly peakSpeeds: readonly number[];
  readonly soundSpeed?: number;
  readonly gas?: GasSettings;
  /** That of the block, if it has its own. */
  readonly workgroup?: Block['workgroup'];
}

export function recipeFor(problem: Problem<CartesianMesh>, options: GridOptions): Recipe {
  const { equation, mesh } = problem;
  const [transport, idealGas] = [TRANSPORT.of(equation), IDEAL_GAS.of(equation)];
  const [dx, dy] = cellSize(mesh);
  const isTransported = options.evolution === 'transported';
  const hasExactSound = options.evolution === 'exact' || idealGas !== undefined;
  return {
    equation,
    evolution: options.evolution,
    isLimited: options.limiter !== 'none',
    aspect: dx / dy,
    openSides: hasExactSound ? findOpenSides(problem) : { radiating: 0, free: 0 },
    flow: transport && flowFormulas(transport, options.velocity === 'differences'),
    preservedStream: options.flux === 'constant-preserving' ? transport!.streamFunction : undefined,
    peakSpeeds: peakSpeeds(problem),
    soundSpeed: SOUND.of(equation)?.speed,
    gas: idealGas && {
      gamma: idealGas.gamma,
      isTransported,
      isCorrected: options.correction === true,
      aspect: dx / dy,
      unstableMach: isTransported ? [0.5, 1.5] : [0.3, Infinity],
    },
  };
}

/** For a run that has entered `unstableMach`. */
export function instabilityWarning({ evolution, gas }: Recipe): string {
  const [low, high] = gas!.unstableMach;
  const range = high < Infinity ? `is transonic in places (Mach ${low} to ${high})` : `exceeds Mach ${low} in places`;
  return (
    `The flow ${range}, where the ${evolution} one-step scheme is unstable: noise grows from step to step, ` +
    'and may spoil a long run. scheme.type semi-discrete is stable there.'
  );
}
