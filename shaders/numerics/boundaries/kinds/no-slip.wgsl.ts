import type { DiffusedParts } from '../../../../src/equations/diffusion.js';
import { component, makeState } from '../../../equations/state.wgsl.js';
import { wgsl } from '../../../template.js';

export function heldStateWgsl(size: number, { velocity, energy }: DiffusedParts, holdsTemperature: boolean): string {
  const isHeld = (k: number): boolean => velocity.includes(k) || (holdsTemperature && k === energy);
  const values = Array.from({ length: size }, (_, k) => component(size, isHeld(k) ? 'held' : 'own', k));
  const [u, v] = velocity;
  return wgsl`
let own = toDiffused(inner);
let held = toDiffused(given);
let moving = vec2f(${values[u]}, ${values[v]});
let sliding = moving - dot(moving, normal) * normal;
return fromDiffused(${makeState(values.with(u, 'sliding.x').with(v, 'sliding.y'))});`;
}
