import { emitWgsl, SITE_INPUTS } from '../../../../src/expression/emit-wgsl.js';
import type { Formula } from '../../../../src/expression/formula.js';
import { NOTICEABLE } from '../../../../src/schemes/one-step/grid/edge-flux.js';
import type { Recipe } from '../../../../src/schemes/one-step/recipe.js';
import { float, wgsl } from '../../../template.js';
import { fieldReader } from './lattice.wgsl.js';
import { cellRangeFunctions } from './scalar.wgsl.js';

function streamFunctions(stream: Formula): string {
  const { statements, results } = emitWgsl([stream], SITE_INPUTS);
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

/**
 * Defines `edgeFlux(cell, axis) -> EdgeFlux`: the mean flux during the step through a cell's west edge along +x
 * (axis 0), or through its south edge along +y (axis 1). It reads `nodes`, `halves` and `results`. The twin of `EdgeFlux`.
 */
export function edgeFluxFunctions({ flow, preservedStream, isLimited }: Recipe): string {
  const limiter = wgsl`
  // A new average is the mean of four states, one per edge. Each stays within the range of the two cells' data.
  let cellBehind = storedCell(cell - across);
  let cellAhead = storedCell(cell);
  let range = joinRanges(cellRange(cellBehind), cellRange(cellAhead));
  let behind = cellBehind[4];
  let ahead = cellAhead[4];
#if ${flow !== undefined}
  let fluxes = meanVelocity * vec2f(behind, ahead);
  let fastest = abs(meanVelocity);
#else
  let site = siteOf(cell, along, 0.0);
  let fluxes = vec2f(flux(behind, normal, site), flux(ahead, normal, site));
  let fastest = max(speed(behind, normal, site), speed(ahead, normal, site));
#endif
  let reach = max(fastest, dot(cellSize(), normal) / (4.0 * stepSize()));
  let least = fluxes - reach * vec2f(range.y - behind, ahead - range.x);
  let most = fluxes + reach * vec2f(behind - range.x, range.y - ahead);
  let limited = min(max(mean, max(least.x, least.y)), min(most.x, most.y));
  return EdgeFlux(limited, abs(limited - mean) > ${float(NOTICEABLE)} * reach * (abs(range.x) + abs(range.y)));`;
  return wgsl`
${fieldReader('halfway', 'halves')}
${fieldReader('evolved', 'results')}
${preservedStream ? streamFunctions(preservedStream) : ''}
${isLimited ? cellRangeFunctions : ''}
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
  ${isLimited ? limiter : 'return EdgeFlux(mean, false);'}
}
`;
}
