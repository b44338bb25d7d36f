import { wgsl } from '../../../template.js';

export const wallWgsl: string = wgsl`return mirror(inner, normal);`;
