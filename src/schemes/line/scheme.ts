import type { SchemeDefinition } from '../definition.js';
import { mixedVariables } from './mixed-variables/definition.js';
import { oneStep } from './one-step/definition.js';
import { pampa } from './pampa/definition.js';
import { semiDiscrete } from './semi-discrete/definition.js';

export const schemes: SchemeDefinition[] = [semiDiscrete, mixedVariables, pampa, oneStep];
