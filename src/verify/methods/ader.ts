import type { Method } from '../method.js';
import { ACCURACY_CHECKS } from './ader/accuracy.js';
import { FLOW_CHECKS } from './ader/flows.js';
import { IMPLICIT_CHECKS } from './ader/implicit.js';
import { STABILITY_CHECKS } from './ader/stability.js';

export const method: Method = {
  name: 'ader',
  paper: 'Nisansala, Higher order Active Flux methods with ADER-DG technique for hyperbolic conservation laws (2024)',
  checks: [...ACCURACY_CHECKS, ...FLOW_CHECKS, ...IMPLICIT_CHECKS, ...STABILITY_CHECKS],
};
