import type { GasSettings } from '../../../../src/schemes/one-step/grid/gas.js';
import type { ShaderRecipe } from '../../../../src/schemes/one-step/grid/shader-recipe.js';
import { coefficient, float, unroll, wgsl } from '../../../template.js';
import { cellReader, evolveEachPoint, fieldReader } from './lattice.wgsl.js';
import { blockNode, soundFunctions } from './sound.wgsl.js';

/** Defines `storeIncrements(cell)`, the twin of `GasEvolution.prepare`. */
export function gasIncrements(recipe: ShaderRecipe): string {
  const { gamma, unstableMach } = recipe.gas!;
  return wgsl`
${soundFunctions(recipe, 'wyz')}
fn blockCentre(nine: Nine) -> State { return limitTowards(centreOf(nine), nine[4], CENTRE_FLOOR).state; }

struct Frozen { courant: f32, impedance: f32, mach: f32 }

fn freeze(primitive: State) -> Frozen {
  let density = max(primitive.x, 1e-30);
  let c = sqrt(max(${coefficient(gamma)} * primitive.w / density, 1e-30));
  return Frozen(stepSize() / cellSize().x * c, density * c, length(primitive.yz) / c);
}

// The change of ρ follows later, from that of p.
fn storeNode(index: u32, primitive: State, change: SoundChange) {
  primitiveNodes[index] = primitive;
  halfIncrementNodes[index] = State(0.0, change.half.yzx);
  fullIncrementNodes[index] = State(0.0, change.full.yzx);
}

fn storeIncrements(cell: vec2i) {
  loadBlock(cell);
  ${unroll(25, (k) => `block[${k}] = toPrimitive(block[${k}]);`)}
  let corner = freeze(${blockNode(0, 0)});
  storeNode(nodeIndex(cell, AT_CORNER), ${blockNode(0, 0)}, soundChangeAtCorner(cell, corner.courant, corner.impedance));
  let south = freeze(${blockNode(1, 0)});
  storeNode(nodeIndex(cell, AT_SOUTH), ${blockNode(1, 0)}, soundChangeAtSouth(cell, south.courant, south.impedance));
  let west = freeze(${blockNode(0, 1)});
  storeNode(nodeIndex(cell, AT_WEST), ${blockNode(0, 1)}, soundChangeAtWest(cell, west.courant, west.impedance));
  let centre = freeze(${blockNode(1, 1)});
  storeNode(nodeIndex(cell, AT_CENTRE), ${blockNode(1, 1)}, soundChangeAtCentre(cell, centre.courant, centre.impedance));

  let mach = vec4f(corner.mach, south.mach, west.mach, centre.mach);
  let isUnstable = (mach > vec4f(${float(unstableMach[0])})) & (mach < vec4f(${float(unstableMach[1])}));
  if (any(isUnstable) && atomicLoad(&wasUnstable) == 0u) { atomicStore(&wasUnstable, 1u); }
}`;
}

/** The twin of `GasEvolution.evolve`. */
export function gasEvolution({ gamma, isTransported, isCorrected }: GasSettings): string {
  return wgsl`
${fieldReader('primitives', 'primitiveNodes')}
${fieldReader('halfIncrements', 'halfIncrementNodes')}
${fieldReader('fullIncrements', 'fullIncrementNodes')}
${cellReader('primitiveCell', 'primitives')}
${cellReader('halfIncrementCell', 'halfIncrements')}
${cellReader('fullIncrementCell', 'fullIncrements')}
${evolveEachPoint}
const ADIABATIC_INDEX = ${coefficient(gamma)};

// The terms of ∂²W/∂t² that freezing the coefficients leaves out. Without them nonlinear flow is second order.
fn correction(cell: vec2i, node: vec2i, here: State) -> State {
  let byX = (primitives(cell, node + vec2i(1, 0)) - primitives(cell, node - vec2i(1, 0))) / cellSize().x;
  let byY = (primitives(cell, node + vec2i(0, 1)) - primitives(cell, node - vec2i(0, 1))) / cellSize().y;
  let stretch = vec2f(byX.y, byY.z);
  let divergence = stretch.x + stretch.y;
  let strain = dot(stretch, stretch) + 2.0 * byY.y * byX.z;
  let gradient = vec2f(byX.w, byY.w);
  let push = gradient / here.x;
  let buoyancy = dot(vec2f(byX.x, byY.x), push) / here.x;
  return State(
    here.x * (divergence * divergence + strain),
    ((ADIABATIC_INDEX - 1.0) * divergence + 2.0 * stretch) * push + (byY.y + byX.z) * push.yx,
    ADIABATIC_INDEX * here.w * (ADIABATIC_INDEX * divergence * divergence + strain - buoyancy) + dot(gradient, push));
}

// Duraisamy, (13) with (22) and (27), or with (14).
fn valueAfter(cell: vec2i, node: vec2i, isFull: bool) -> State {
  let span = spanOf(isFull);
  let here = primitives(cell, node);
  var carried = here;
  var foot: Location;
  for (var iteration = 0; iteration < 2; iteration++) {
    foot = locate(cell, node, -span * carried.yz);
    carried = interpolate(primitiveCell(foot.cell), foot.offset);
  }
  var increment: State;
#if ${isTransported}
  let frozen = carried;
  if (isFull) {
    increment = interpolate(fullIncrementCell(foot.cell), foot.offset);
  } else {
    increment = interpolate(halfIncrementCell(foot.cell), foot.offset);
  }
#else
  let frozen = here;
  if (isFull) { increment = fullIncrements(cell, node); } else { increment = halfIncrements(cell, node); }
#endif
  increment.x = increment.w * frozen.x / (ADIABATIC_INDEX * frozen.w);
#if ${isCorrected}
  increment += 0.5 * span * span * correction(cell, node, here);
#endif
  return toConserved(carried + increment);
}`;
}
