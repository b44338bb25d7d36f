import type { Equation } from '../../equations/equation.js';
import { isTiedAt } from '../../numerics/boundaries/crossing.js';
import { WALL } from '../../numerics/boundaries/kind.js';
import { kindsOf } from '../../numerics/boundaries/table.js';
import type { Problem } from '../../solver/problem.js';
import { GHOST_RULE, GHOST_WORDS, type GhostPlan } from './ghosts.js';
import { CORNER } from './layout.js';
import { SOLIDS } from './patches.js';

/** What a wall holds at a point. The plane SOLIDS has these two bits for each point of a slot, at `heldShift`. */
export const HELD = { flow: 1, temperature: 2 } as const;
/** A third bit, never stored: field lines hold the gas on an obstacle, though nothing sets the points there. */
export const TIED = 4;

/** A corner has them for each axis. */
export const heldShift = (kind: number, axis: number): number => 8 + 2 * (kind === CORNER ? axis : kind);

export const HELD_CORNER = 15 << heldShift(CORNER, 0);

/** Whether diffusion meets walls that are more than their mirror images: no-slip ones, or conductors that hold the gas. */
export function holdsAtWalls(problem: Pick<Problem, 'equation' | 'boundaries'>): boolean {
  const { diffusion, divergence } = problem.equation;
  return !!diffusion && kindsOf(problem).some(({ role, holds }) => holds || (divergence && role === WALL));
}

const monitored = new Float64Array(4);

/**
 * A point takes the temperature of its wall by its density. Its pressure pushes on the cell, and would set the gas
 * moving where the cells are too coarse for the thermal layer.
 */
function keepingPressure(equation: Equation, state: Float64Array, at: number, hold: () => void): void {
  equation.monitor(monitored, state, at);
  const pressure = monitored[1];
  hold();
  equation.monitor(monitored, state, at);
  for (const k of [0, ...equation.diffusion!.parts.carried]) state[at + k] *= pressure / monitored[1];
  hold();
}

/**
 * Gives the points on no-slip walls their velocity and temperature, and notes what each wall holds. It comes before the
 * ghosts, whose lists name those points. The twin is shaders/storage/grid/held-walls.wgsl.ts.
 */
export function holdWalls(
  equation: Equation,
  { lists, table }: GhostPlan,
  states: readonly Float64Array[],
  words: readonly Uint32Array[],
  t: number,
): void {
  const isOnWall = (rule: number): boolean => (rule & GHOST_RULE.on) !== 0 && table.role(rule >> 4, t) === WALL;
  for (const { block, words: list } of lists) {
    const slots = states[block].length / (4 * equation.size);
    for (let entry = 0; entry < list.length; entry += GHOST_WORDS) {
      if ((list[entry + 3] | list[entry + 5]) & GHOST_RULE.beyond) continue;
      const node = list[entry];
      for (let axis = 0; axis < 2; axis++) {
        const rule = list[entry + 3 + 2 * axis];
        if (!(rule & GHOST_RULE.on)) continue;
        const site = rule >> 4;
        const isPinned = isOnWall(list[entry + 5 - 2 * axis]);
        const isTied =
          isOnWall(rule) && isTiedAt(equation, states[block], list[entry + 1] * equation.size, 1 - axis, axis);
        const hold = (): void =>
          table.heldState(states[block], node * equation.size, site, t, 1 - axis, axis, isPinned);
        // Where two walls meet, the one across y decides if it has a temperature.
        const givesWay = axis === 0 && isPinned && table.holdsTemperature(list[entry + 5] >> 4, t);
        if (!givesWay && table.holdsTemperature(site, t))
          keepingPressure(equation, states[block], node * equation.size, hold);
        else if (!givesWay) hold();
        const held =
          (isTied || table.holdsFlow(site, t) ? HELD.flow : 0) |
          (table.holdsTemperature(site, t) ? HELD.temperature : 0);
        const at = SOLIDS * slots + (node % slots);
        const shift = heldShift(Math.floor(node / slots), axis);
        words[block][at] = (words[block][at] & ~(3 << shift)) | (held << shift);
      }
    }
  }
}
