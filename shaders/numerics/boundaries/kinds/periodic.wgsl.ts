import { wgsl } from '../../../template.js';

export const periodicWgsl: string = wgsl`return inner;`;
