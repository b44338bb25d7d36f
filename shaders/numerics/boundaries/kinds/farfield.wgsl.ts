import { wgsl } from '../../../template.js';

export const farfieldWgsl: string = wgsl`return given;`;
