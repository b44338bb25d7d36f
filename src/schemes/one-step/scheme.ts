import { defineScheme, type SchemeDefinition } from '../definition.js';
import { cartesianOneStep } from './grid/definition.js';
import { triangleOneStep } from './triangles/definition.js';

export const schemes: SchemeDefinition[] = [defineScheme(cartesianOneStep), defineScheme(triangleOneStep)];
