import { CENTRE_FLOOR, type GasSettings } from '../../../../src/schemes/one-step/grid/gas.js';
import type { Recipe } from '../../../../src/schemes/one-step/recipe.js';
import { float, unroll, wgsl } from '../../../template.js';
import { cellReader, evolveEachPoint, fieldReader } from './lattice.wgsl.js';
import { blockNode, soundFunctions } from './sound.wgsl.js';

/** Defines `storeIncrements(cell)`, the twin of `GasEvolution.prepare`. */
export function gasIncrements(recipe: Recipe): string {
  const { gamma, unstableMach } = recipe.gas!;
  const storeNode = (kind: number): string => {
    const [a, b] = [kind & 1, kind >> 1];
    return `let frozen${kind} = freeze(${blockNode(a, b)});
  storeNode(nodeIndex(cell, vec2i(${a}, ${b})), ${blockNode(a, b)}, soundChange${kind}(cell, ratio * frozen${kind}.x, frozen${kind}.y));`;
  };
  return wgsl`
${soundFunctions(recipe, 'wyz')}
fn blockCentre(nine: Nine) -> State { return limitTowards(centreOf(nine), nine[4], ${float(CENTRE_FLOOR)}).state; }

// The sound speed, the impedance and the Mach number.
fn freeze(primitive: State) -> vec3f {
  let density = max(primitive.x, 1e-30);
  let c = sqrt(max(${float(gamma)} * primitive.w / density, 1e-30));
  return vec3f(c, density * c, length(primitive.yz) / c);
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
  let ratio = stepSize() / cellSize().x;
  ${unroll(4, storeNode)}
  let mach = vec4f(${unroll(4, (kind) => `frozen${kind}.z`, ', ')});
  let isUnstable = (mach > vec4f(${float(unstableMach[0])})) & (mach < vec4f(${float(unstableMach[1])}));
  if (any(isUnstable) && atomicLoad(&wasUnstable) == 0u) { atomicStore(&wasUnstable, 1u); }
}`;
}

/** The twin of `GasEvolution.evolve`. */
export function gasEvolution({ gamma, isTransported, isCorrected }: GasSettings): string {
  const increment = (level: string): string =>
    isTransported ? `interpolate(${level}IncrementCell(foot.cell), foot.offset)` : `${level}Increments(cell, node)`;
  return wgsl`
${fieldReader('primitives', 'primitiveNodes')}
${fieldReader('halfIncrements', 'halfIncrementNodes')}
${fieldReader('fullIncrements', 'fullIncrementNodes')}
${cellReader('primitiveCell', 'primitives')}
${cellReader('halfIncrementCell', 'halfIncrements')}
${cellReader('fullIncrementCell', 'fullIncrements')}
${evolveEachPoint}
const ADIABATIC_INDEX = ${float(gamma)};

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
  if (isFull) { increment = ${increment('full')}; } else { increment = ${increment('half')}; }
  let frozen = ${isTransported ? 'carried' : 'here'};
  increment.x = increment.w * frozen.x / (ADIABATIC_INDEX * frozen.w);
#if ${isCorrected}
  increment += 0.5 * span * span * correction(cell, node, here);
#endif
  return toConserved(carried + increment);
}`;
}
