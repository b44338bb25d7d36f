import type { FixedPointStart } from '../../../../src/schemes/one-step/grid/scalar.js';
import { wgsl } from '../../../template.js';
import { evolveEachPoint } from './lattice.wgsl.js';

export const cellRangeFunctions: string = wgsl`
fn joinRanges(a: vec2f, b: vec2f) -> vec2f { return vec2f(min(a.x, b.x), max(a.y, b.y)); }
fn rangeOf(a: f32, b: f32, c: f32) -> vec2f { return vec2f(min(a, min(b, c)), max(a, max(b, c))); }

// The least and the greatest of a cell's average and its eight point values.
fn cellRange(nine: Nine) -> vec2f {
  let below = rangeOf(nine[0], nine[1], nine[2]);
  let above = rangeOf(nine[6], nine[7], nine[8]);
  return joinRanges(rangeOf(nine[3], nine[4], nine[5]), joinRanges(below, above));
}`;

function sampler(isLimited: boolean): string {
  return wgsl`
${cellRangeFunctions}

fn sample(cell: vec2i, node: vec2i, offset: vec2f) -> f32 {
  let at = locate(cell, node, offset);
  var nine = storedCell(at.cell);
  let range = cellRange(nine);
  nine[4] = centreOf(nine);
  let value = interpolate(nine, at.offset);
#if ${isLimited}
  return clamp(value, range.x, range.y);
#else
  return value;
#endif
}`;
}

export function transportEvolution(isLimited: boolean): string {
  return wgsl`
${sampler(isLimited)}
${evolveEachPoint}

fn valueAfter(cell: vec2i, node: vec2i, isFull: bool) -> f32 {
  let site = siteOf(cell, node, 0.0);
  let foot = traceBack(site.xy, site.z, spanOf(isFull));
  return foot.growth * sample(cell, node, foot.offset);
}`;
}

export function fixedPointEvolution(start: FixedPointStart, isLimited: boolean): string {
  return wgsl`
${sampler(isLimited)}
${evolveEachPoint}

fn characteristicVelocity(q: f32) -> vec2f {
  return vec2f(jacobianProduct(q, 1.0, vec2f(1.0, 0.0), vec3f()), jacobianProduct(q, 1.0, vec2f(0.0, 1.0), vec3f()));
}

const STARTS = ${start === 'entropy-fix' ? 4 : 1};

fn startingValue(cell: vec2i, node: vec2i, which: i32) -> f32 {
#if ${start === 'fixed-point'}
  return stored(cell, node);
#elif ${start === 'averaged'}
  let before = cell + node - 1;
  let rising = stored(before, AT_CENTRE) + stored(cell, AT_CENTRE);
  let falling = stored(vec2i(cell.x, before.y), AT_CENTRE) + stored(vec2i(before.x, cell.y), AT_CENTRE);
  return 0.25 * (rising + falling);
#else
  let axis = (which >> 1u) & 1;
  return stored(cell + (2 * (which & 1) - 1) * vec2i(1 - axis, axis), node);
#endif
}

// One iteration from each start, and a second from the fastest result.
fn valueAfter(cell: vec2i, node: vec2i, isFull: bool) -> f32 {
  var fastest = vec2f();
  var value = 0.0;
  for (var which = 0; which <= STARTS; which++) {
    let velocity = select(characteristicVelocity(startingValue(cell, node, which)), fastest, which == STARTS);
    value = sample(cell, node, -spanOf(isFull) * velocity);
    let found = characteristicVelocity(value);
    fastest = select(fastest, found, dot(found, found) > dot(fastest, fastest));
  }
  return value;
}`;
}
