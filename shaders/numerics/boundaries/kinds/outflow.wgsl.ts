import { wgsl } from '../../../template.js';

export const outflowWgsl: string = wgsl`return inner;`;
