import { wgsl } from '../../../template.js';

export const reservoirWgsl: string = wgsl`return openToPlenum(inner, given, normal, true);`;
