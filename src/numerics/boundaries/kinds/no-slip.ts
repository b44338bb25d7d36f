import { heldStateWgsl } from '../../../../shaders/numerics/boundaries/kinds/no-slip.wgsl.js';
import type { BoundaryKind } from '../kind.js';
import { kind as wall } from './wall.js';

const holding = (name: string, holdsTemperature: boolean): BoundaryKind => ({
  ...wall,
  name,
  takes: ['u', 'v', 'T'],
  holds: {
    temperature: holdsTemperature,
    heldState({ diffusion, size }) {
      const { toDiffused, fromDiffused, parts } = diffusion!;
      const [u, v] = parts.velocity;
      const held = new Float64Array(size);
      return (state, i, given, nx, ny) => {
        toDiffused(state, i, state, i);
        toDiffused(held, 0, given, 0);
        const across = held[u] * nx + held[v] * ny;
        held[u] -= across * nx;
        held[v] -= across * ny;
        for (const k of parts.velocity) state[i + k] = held[k];
        if (holdsTemperature) state[i + parts.energy] = held[parts.energy];
        fromDiffused(state, i, state, i);
      };
    },
    wgsl: ({ size, diffusion }) => heldStateWgsl(size, diffusion!.parts, holdsTemperature),
  },
});

/**
 * A wall whose points move with it, and through which no heat passes. Beyond it lies the image of a slip wall: to hold
 * the gas beside it is the work of viscosity.
 */
export const kind: BoundaryKind = holding('no-slip', false);

/** The same with a given temperature. The points on it keep their density. */
export const isothermal: BoundaryKind = holding('no-slip with T', true);

export const variants: BoundaryKind[] = [isothermal];
