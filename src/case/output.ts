import { z } from 'zod';
import { positiveReal, real } from '../expression/keys.js';

export const outputKeys = {
  every: positiveReal().optional().describe('The simulated time between frames.'),
  times: z
    .array(real(z.number().min(0)))
    .optional()
    .describe('The times of frames.'),
  formats: z
    .array(z.enum(['vtk', 'png', 'csv']))
    .default(['png', 'csv'])
    .describe('What to write.'),
  field: z.string().optional().describe('What pictures show. The default is the first variable.'),
  logarithmic: z.boolean().default(false).describe('Whether pictures use a logarithmic colour scale.'),
  checkpointEvery: positiveReal().optional().describe('The simulated time between checkpoints.'),
};

export type OutputSettings = z.output<z.ZodObject<typeof outputKeys>>;
