import { z } from 'zod';
import { positiveReal, real } from '../expression/keys.js';
import { acoustics } from './acoustics.js';
import { defineEquation } from './definition.js';

export const definition = defineEquation({
  type: 'linearised-euler',
  summary: 'Linear sound waves and vorticity, carried by a uniform flow',
  keys: {
    c: positiveReal().default(1).describe('The speed of sound.'),
    velocity: z.tuple([real(), real()]).describe('The uniform flow [a, b].'),
  },
  create: ({ c, velocity }) => acoustics(c, velocity, 'linearised-euler'),
});
