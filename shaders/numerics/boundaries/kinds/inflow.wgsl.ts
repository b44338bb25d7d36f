import { wgsl } from '../../../template.js';

export const inflowWgsl: string = wgsl`return given;`;
