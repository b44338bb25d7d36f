import type { Levels } from '../../../storage/forest/forest.js';

/** A part of a step of the clock, from share `start` of it to share `end`. */
export interface Action {
  /** Advance the levels and record their fluxes; correct their fluxes; or fill the ghosts from the lowest level on. */
  readonly kind: 'advance' | 'correct' | 'fill';
  readonly levels: Levels;
  readonly start: number;
  readonly end: number;
}

/**
 * Calhoun, Chudzik and Helzel (2023), section 3. A step also advances the first ring of ghost cells, so the second of two
 * fine steps needs nothing from the coarser level, and nothing is interpolated in time.
 */
function subcycle([level, finest]: Levels, start: number, end: number): Action[] {
  const own: Action = { kind: 'advance', levels: [level, level], start, end };
  if (level === finest) return [own];
  const finer: Levels = [level + 1, finest];
  const middle = (start + end) / 2;
  return [
    own,
    ...subcycle(finer, start, middle),
    { kind: 'fill', levels: finer, start, end: middle },
    ...subcycle(finer, middle, end),
    { ...own, kind: 'correct' },
  ];
}

/** What one step of the clock takes, on a tree with these levels. */
export function schedule(levels: Levels, subcycles: boolean): Action[] {
  const whole = (kind: Action['kind']): Action => ({ kind, levels, start: 0, end: 1 });
  return [...(subcycles ? subcycle(levels, 0, 1) : [whole('advance'), whole('correct')]), whole('fill')];
}
