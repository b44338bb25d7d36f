import type { SchemeDefinition } from '../definition.js';
import { semiDiscrete } from './semi-discrete/definition.js';

export const schemes: SchemeDefinition[] = [semiDiscrete];
