import type { DiffusedParts } from '../../../../src/equations/diffusion.js';
import { component, stateWith } from '../../../equations/state.wgsl.js';
import { wgsl } from '../../../template.js';

/** Defines `sliding: vec3f`, the velocity of the wall, and `held`, its diffused variables. */
const slidingOf = (size: number, { velocity }: DiffusedParts): string => wgsl`
let held = toDiffused(given);
let moving = vec3f(${[0, 1, 2].map((n) => (n < velocity.length ? component(size, 'held', velocity[n]) : '0f'))});
let sliding = moving - dot(moving.xy, normal) * vec3f(normal, 0.0);`;

export function heldStateWgsl(size: number, parts: DiffusedParts, holdsTemperature: boolean): string {
  const { velocity, energy } = parts;
  const wanted = Object.fromEntries(velocity.map((k, n) => [k, `wanted[${n}]`]));
  if (holdsTemperature) wanted[energy] = component(size, 'held', energy);
  const changed = (indices: readonly number[]): string =>
    stateWith(size, 'inner', Object.fromEntries(indices.map((k) => [k, component(size, 'whole', k)])));
  return wgsl`
${slidingOf(size, parts)}
let wanted = select(sliding, vec3f(0.0, 0.0, sliding.z), isPinned);
let own = toDiffused(inner);
let whole = fromDiffused(${stateWith(size, 'own', wanted)});
return choose(${changed([...velocity, energy])}, inner, ${!holdsTemperature} && isSame(${changed(velocity)}, inner));`;
}

export function noSlipWgsl(size: number, parts: DiffusedParts): string {
  const { velocity, energy, field } = parts;
  if (field < 0) return 'return mirror(inner, normal);';
  const change = { ...Object.fromEntries(velocity.map((k, n) => [k, `lag[${n}]`])), [energy]: 'dot(sliding, lag)' };
  return wgsl`
${slidingOf(size, parts)}
let lag = ${component(size, 'inner', 0)} * sliding - vec3f(${velocity.map((k) => component(size, 'inner', k))});
let none = State();
return choose(mirror(inner, normal), inner + 2.0 * ${stateWith(size, 'none', change)}, isTiedAt(given, normal));`;
}
