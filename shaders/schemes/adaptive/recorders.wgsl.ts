import type { ShaderRecipe } from '../../../src/schemes/one-step/grid/shader-recipe.js';
import type { Design } from '../../../src/schemes/semi-discrete/grid/design.js';
import { recordKernel } from '../../storage/forest/registers.wgsl.js';
import { wgsl } from '../../template.js';
import { edgeFluxFunctions } from '../one-step/grid/edge-flux.wgsl.js';

/** It follows `stagePrelude`, and repeats the flux that a stage has settled on. */
export function semiDiscreteRecorder({ limiter, isAxisymmetric, hasBed, diffused }: Design, side: number): string {
  const diffusive = diffused.length > 0 ? ' + diffusiveEdgeFlux(cell + max(outward, vec2i(0)), side >> 1u)' : '';
  const inflow = wgsl`
fn inflowOf(cell: vec2i, side: i32) -> State {
  let slot = slotOf(cell);
  if ((solidsAt(slot) & (SOLID_OWN | (SOLID_WEST << u32(side)))) != 0u) { return State(); }
  let outward = outwardOf(side);
  let trust = trustBetween(senseAt(slot), senseAt(slotOf(cell + outward)), side >> 1u);
  let edge = edgeAt(cell + max(outward, vec2i(0)), side >> 1u, trust);
#if ${limiter === 'none'}
  let weight = 1.0;
#else
  let weight = agreedWeights(markAt(slot, 0, 0), vec4u(markAt(slot, outward.x, outward.y))).edges[side];
#endif
  let through = edge.low.flux + weighted(edge.excess, weight)${diffusive};
  return -stage.weight${isAxisymmetric ? ' * (1.0 + 0.5 * f32(outward.y) * ringCurvature(cell.y))' : ''} * dot(stepOverSize(), vec2f(outward)) * ${hasBed ? '(through - onlyForce(dischargeOf(through)))' : 'through'};
}`;
  return recordKernel(side, inflow);
}

/** It follows `stepPrelude`. */
export function oneStepRecorder(recipe: ShaderRecipe, side: number): string {
  const inflow = wgsl`
${edgeFluxFunctions(recipe)}

fn inflowOf(cell: vec2i, side: i32) -> State {
  let outward = outwardOf(side);
  return -dot(stepSize() / cellSize(), vec2f(outward)) * edgeFlux(cell + max(outward, vec2i(0)), side >> 1u).mean;
}`;
  return recordKernel(side, inflow);
}
