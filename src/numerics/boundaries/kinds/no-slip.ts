import { heldStateWgsl, noSlipWgsl } from '../../../../shaders/numerics/boundaries/kinds/no-slip.wgsl.js';
import type { Equation } from '../../../equations/equation.js';
import { isTiedAt } from '../crossing.js';
import { WALL, type BoundaryKind, type HeldState, type OuterState } from '../kind.js';

/** Only the momentum and the energy change, and a second call changes no bit, so that a resumed run repeats. */
function heldState({ diffusion, size }: Equation, holdsTemperature: boolean): HeldState {
  const { toDiffused, fromDiffused, parts } = diffusion!;
  const [u, v] = parts.velocity;
  const [own, held] = [0, 1].map(() => new Float64Array(size));
  return (state, i, given, nx, ny, isPinned) => {
    toDiffused(own, 0, state, i);
    toDiffused(held, 0, given, 0);
    const across = held[u] * nx + held[v] * ny;
    held[u] = isPinned ? 0 : held[u] - across * nx;
    held[v] = isPinned ? 0 : held[v] - across * ny;
    for (const k of parts.velocity) own[k] = held[k];
    if (holdsTemperature) own[parts.energy] = held[parts.energy];
    fromDiffused(own, 0, own, 0);
    if (!holdsTemperature && parts.velocity.every((k) => own[k] === state[i + k])) return;
    for (const k of parts.velocity) state[i + k] = own[k];
    state[i + parts.energy] = own[parts.energy];
  };
}

/** The mirror image. Where field lines cross, it is the flow reversed as the wall sees it. */
function outerState(equation: Equation): OuterState {
  const { velocity, energy } = equation.diffusion!.parts;
  return (state, i, given, nx, ny) => {
    if (!isTiedAt(equation, given, 0, nx, ny)) return equation.mirror(state, i, state, i, nx, ny);
    const across = given[1] * nx + given[2] * ny;
    for (const k of velocity) {
      const sliding = (given[k] - (k === 1 ? across * nx : k === 2 ? across * ny : 0)) / given[0];
      const lag = state[i] * sliding - state[i + k];
      state[i + k] += 2 * lag;
      state[i + energy] += 2 * sliding * lag;
    }
  };
}

const holding = (name: string, holdsTemperature: boolean): BoundaryKind => ({
  name,
  role: WALL,
  takes: ['u', 'v', 'T'],
  readsInitialState: ({ divergence }) => divergence !== undefined,
  holds: {
    temperature: holdsTemperature,
    heldState: (equation) => heldState(equation, holdsTemperature),
    wgsl: ({ size, diffusion }) => heldStateWgsl(size, diffusion!.parts, holdsTemperature),
  },
  outerState,
  wgsl: ({ size, diffusion }) => noSlipWgsl(size, diffusion!.parts),
});

/**
 * A wall whose points move with it, and through which no heat passes. Beyond it lies the image of a slip wall: to hold
 * the gas beside it is the work of viscosity.
 */
export const kind: BoundaryKind = holding('no-slip', false);

/** The same with a given temperature. The points on it keep their density. */
export const isothermal: BoundaryKind = holding('no-slip with T', true);

export const variants: BoundaryKind[] = [isothermal];
