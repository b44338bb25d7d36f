import type { EmittedFormulas } from '../../../../src/expression/emit-wgsl.js';
import type { ShaderRecipe } from '../../../../src/schemes/one-step/grid/shader-recipe.js';
import { wgsl } from '../../../template.js';
import { fieldReader } from './lattice.wgsl.js';
import { cellRangeFunctions } from './scalar.wgsl.js';

function streamFunctions({ statements, results }: EmittedFormulas): string {
  return wgsl`
fn streamAt(site: vec3f) -> f32 {
  ${statements}
  return ${results[0]};
}

// Calhoun, Chudzik and Helzel, (32) and (33): these add up to zero round every cell, so constants stay.
fn streamVelocity(cell: vec2i, along: vec2i, share: f32) -> f32 {
  let difference = streamAt(siteOf(cell, 2 * along, share)) - streamAt(siteOf(cell, vec2i(), share));
  return difference / dot(vec2f(along), vec2f(1.0, -1.0) * cellSize());
}`;
}

function fluxLimiter(hasFlow: boolean): string {
  return wgsl`
${cellRangeFunctions}

// A new average is the mean of four states, one per edge. Each stays within the range of the two cells' data.
fn limitFlux(mean: f32, meanVelocity: f32, cell: vec2i, across: vec2i) -> EdgeFlux {
  let normal = vec2f(across);
  let cellBehind = storedCell(cell - across);
  let cellAhead = storedCell(cell);
  let range = joinRanges(cellRange(cellBehind), cellRange(cellAhead));
  let behind = cellBehind[4];
  let ahead = cellAhead[4];
#if ${hasFlow}
  let fluxes = meanVelocity * vec2f(behind, ahead);
  let fastest = abs(meanVelocity);
#else
  let site = siteOf(cell, across.yx, 0.0);
  let fluxes = vec2f(flux(behind, normal, site), flux(ahead, normal, site));
  let fastest = rusanovSpeedBetween(behind, ahead, normal, site);
#endif
  let leastSpeed = dot(cellSize(), normal) / (4.0 * stepSize());
  let low = rusanovOfFluxes(behind, ahead, fluxes.x, fluxes.y, max(fastest, leastSpeed));
  let room = low.speed * min(low.middle - range.x, range.y - low.middle);
  let limited = min(max(mean, low.flux - room), low.flux + room);
  return EdgeFlux(limited, abs(limited - mean) > NOTICEABLE * low.speed * (abs(range.x) + abs(range.y)));
}`;
}

/**
 * Defines `edgeFlux(cell, axis) -> EdgeFlux`: the mean flux during the step through a cell's west edge along +x
 * (axis 0), or through its south edge along +y (axis 1). It reads `nodes`, `halves` and `results`. The twin of `EdgeFlux`.
 */
export function edgeFluxFunctions({ flow, preservedStream, isLimited }: ShaderRecipe): string {
  return wgsl`
${fieldReader('halfway', 'halves')}
${fieldReader('evolved', 'results')}
${preservedStream ? streamFunctions(preservedStream) : ''}
${isLimited ? fluxLimiter(flow !== undefined) : ''}
struct EdgeFlux { mean: State, isLimited: bool }

fn edgeFlux(cell: vec2i, axis: i32) -> EdgeFlux {
  let across = vec2i(1 - axis, axis);
  let normal = vec2f(across);
  let along = across.yx;
  var mean = State();
  var meanVelocity = 0.0;
#if ${preservedStream !== undefined}
  var velocities: vec3f;
  for (var level = 0; level < 3; level++) { velocities[level] = streamVelocity(cell, along, 0.5 * f32(level)); }
#endif
  for (var k = 0; k < 3; k++) {
    let node = k * along;
    let start = stored(cell, node);
    let middle = halfway(cell, node);
    let end = evolved(cell, node);
    let weight = select(1.0, 4.0, k == 1) / 36.0;
#if ${flow !== undefined && preservedStream === undefined}
    var velocities: vec3f;
    for (var level = 0; level < 3; level++) { velocities[level] = dot(flowAt(siteOf(cell, node, 0.5 * f32(level))).xy, normal); }
#endif
#if ${flow !== undefined}
    let weights = weight * vec3f(1.0, 4.0, 1.0) * velocities;
    mean += dot(weights, vec3f(start, middle, end));
    meanVelocity += dot(weights, vec3f(1.0));
#else
    mean += weight * (flux(start, normal, siteOf(cell, node, 0.0)) + flux(end, normal, siteOf(cell, node, 1.0))
      + 4.0 * flux(middle, normal, siteOf(cell, node, 0.5)));
#endif
  }
#if ${isLimited}
  return limitFlux(mean, meanVelocity, cell, across);
#else
  return EdgeFlux(mean, false);
#endif
}
`;
}
