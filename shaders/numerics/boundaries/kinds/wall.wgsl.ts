import { wgsl } from '../../../template.js';

export const wallWgsl: string = wgsl`return imageInWall(inner, normal, isTiedAt(given, normal));`;
