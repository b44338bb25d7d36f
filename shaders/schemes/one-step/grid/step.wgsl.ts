import type { ShaderRecipe } from '../../../../src/schemes/one-step/grid/shader-recipe.js';
import { WORKGROUP } from '../../../storage/grid/storage.wgsl.js';
import { coefficient, wgsl } from '../../../template.js';
import { flowFunctions } from '../flow.wgsl.js';
import { edgeFluxFunctions } from './edge-flux.wgsl.js';
import { gasEvolution, gasIncrements } from './gas.wgsl.js';
import { latticeFunctions } from './lattice.wgsl.js';
import { fixedPointEvolution, transportEvolution } from './scalar.wgsl.js';
import { soundEvolution } from './sound.wgsl.js';

/** What every kernel of the step starts with. It needs the buffer `nodes`. */
export function stepPrelude({ prelude, flow }: ShaderRecipe): string {
  return prelude + latticeFunctions + (flow ? flowFunctions(flow) : '');
}

/** A thread for each slot that holds a node of the patch's cells, or of `margin` rings around them. */
function entry(margin: number, { workgroup = WORKGROUP }: ShaderRecipe): string {
  return wgsl`
@compute @workgroup_size(${workgroup.join()})
fn main(@builtin(global_invocation_id) invocation: vec3u, @builtin(workgroup_id) workgroup: vec3u) {
  usePatch(patches[workgroup.z]);
  let cell = vec2i(invocation.xy) - ${margin};
  let end = ownPatch.cells + ${margin};
  if (!isRunning() || any(cell > end)) { return; }`;
}

function evolution(recipe: ShaderRecipe): string {
  const { evolution: name, isLimited, gas } = recipe;
  switch (name) {
    case 'exact':
    case 'eymann-roe':
      return soundEvolution(recipe);
    case 'transported':
    case 'additive':
      return gasEvolution(gas!);
    case 'characteristics':
      return transportEvolution(isLimited);
    default:
      return fixedPointEvolution(name, isLimited);
  }
}

export function incrementsKernel(recipe: ShaderRecipe): string {
  return wgsl`
${stepPrelude(recipe)}
${gasIncrements(recipe)}
${entry(1, recipe)}
  storeIncrements(cell);
}`;
}

export function pointsKernel(recipe: ShaderRecipe, margin: number): string {
  return wgsl`
${stepPrelude(recipe)}
${evolution(recipe)}
${entry(margin, recipe)}
  evolvePoints(cell, end);
}`;
}

export function averagesKernel(recipe: ShaderRecipe, margin: number): string {
  return wgsl`
${stepPrelude(recipe)}
${edgeFluxFunctions(recipe)}
${entry(margin, recipe)}
  if (any(cell == end)) { return; }
  var outflow = State();
  var isLimited = false;
  for (var axis = 0; axis < 2; axis++) {
    var difference = State();
    for (var side = 0; side < 2; side++) {
      let through = edgeFlux(cell + side * vec2i(1 - axis, axis), axis);
      difference += f32(2 * side - 1) * through.mean;
      isLimited |= through.isLimited;
    }
    outflow += stepSize() / cellSize()[axis] * difference;
  }
  results[nodeIndex(cell, AT_CENTRE)] = stored(cell, AT_CENTRE) - outflow;
#if ${recipe.isLimited}
  words[indexOf(MARKS, slotOf(cell), 0, 0)] = u32(isLimited);
  if (isLimited && all(cell >= vec2i(0)) && all(cell < ownPatch.cells)) { reportLimited(1u); }
#endif
}`;
}

/** Reports the rate of an unsteady flow at its fastest. One workgroup per patch. */
export function peakRateKernel({ prelude, peakSpeeds }: ShaderRecipe): string {
  return wgsl`
${prelude}
@compute @workgroup_size(1)
fn main(@builtin(workgroup_id) workgroup: vec3u) {
  let rates = vec2f(${coefficient(peakSpeeds[0])}, ${coefficient(peakSpeeds[1])}) / patches[workgroup.z].cellSize;
  if (isRunning()) { reportRate(max(rates.x, rates.y)); }
}`;
}
