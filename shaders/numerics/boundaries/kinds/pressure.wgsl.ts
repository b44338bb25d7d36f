import { wgsl } from '../../../template.js';

export const pressureWgsl: string = wgsl`return openToPlenum(inner, given, normal, false);`;
