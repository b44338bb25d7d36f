import { wgsl } from '../../../template.js';

export const mirrorWgsl: string = wgsl`return mirror(inner, normal);`;
