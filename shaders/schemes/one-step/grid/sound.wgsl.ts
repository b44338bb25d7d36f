import type { ShaderRecipe } from '../../../../src/schemes/one-step/grid/shader-recipe.js';
import type { SoundTerm } from '../../../../src/schemes/one-step/grid/sound-terms.js';
import { coefficient, float, unroll, wgsl } from '../../../template.js';

// Indices into the block are constants: SwiftShader is slower where they are loop counters or arguments.

/** The node at (a, b) half cells from the corner in the middle of the block. */
export const blockNode = (a: number, b: number): string => `block[${5 * (b + 2) + a + 2}]`;

const fitCentre = (a: number, b: number): string => wgsl`
  if (all(nearestNode(2 * cell + vec2i(${a}, ${b})) == 2 * cell + vec2i(${a}, ${b}))) {
    ${blockNode(a, b)} = blockCentre(Nine(
      ${blockNode(a - 1, b - 1)}, ${blockNode(a, b - 1)}, ${blockNode(a + 1, b - 1)},
      ${blockNode(a - 1, b)}, ${blockNode(a, b)}, ${blockNode(a + 1, b)},
      ${blockNode(a - 1, b + 1)}, ${blockNode(a, b + 1)}, ${blockNode(a + 1, b + 1)}));
  }`;

/** `loadBlock(cell)` reads the 5×5 nodes about a cell's corner, with `blockCentre(nine)` at the centres. */
function blockFunctions(freeSides: number): string {
  return wgsl`
// Which of some sides the patch lies on: left, bottom, right, top.
fn ownSides(sides: u32) -> vec4<bool> { return (vec4u(ownPatch.boundarySides & sides) & vec4u(1u, 4u, 2u, 8u)) != vec4u(); }

// Beyond a free side the reconstruction is constant along the normal.
fn nearestNode(node: vec2i) -> vec2i {
#if ${freeSides === 0}
  return node;
#else
  let isFree = ownSides(${freeSides}u);
  let raised = select(node, max(node, vec2i()), isFree.xy);
  return select(raised, min(raised, 2 * ownPatch.cells), isFree.zw);
#endif
}

var<private> block: array<State, 25>;

fn loadBlock(cell: vec2i) {
  ${unroll(25, (k) => `block[${k}] = stored(vec2i(), nearestNode(2 * cell + vec2i(${k} % 5 - 2, ${k} / 5 - 2)));`)}
  ${fitCentre(-1, -1)}
  ${fitCentre(1, -1)}
  ${fitCentre(-1, 1)}
  ${fitCentre(1, 1)}
}`;
}

const splitFunctions = wgsl`
// The value, two even parts and two odd ones. All but the first are differences, so a constant has none.
alias Parts = array<vec3f, 5>;

fn splitInCell(low: vec3f, value: vec3f, high: vec3f) -> Parts {
  return Parts(value, vec3f(), 2.0 * (high - value + (low - value)), high - low, vec3f());
}

fn splitOnLine(farLow: vec3f, low: vec3f, value: vec3f, high: vec3f, farHigh: vec3f) -> Parts {
  let even = 2.0 * (high - value + (low - value));
  let odd = 2.0 * (high - low);
  let farEven = farHigh - value + (farLow - value);
  let farOdd = farHigh - farLow;
  return Parts(value, even - 0.5 * farEven, farEven - even, odd - 0.5 * farOdd, farOdd - odd);
}
`;

/** A call that splits values along one axis. `value` takes the distance from the node. */
function split(isMiddle: boolean, value: (step: number) => string): string {
  return isMiddle ? `splitInCell(${[-1, 0, 1].map(value)})` : `splitOnLine(${[-2, -1, 0, 1, 2].map(value)})`;
}

/** A `Quartic` that adds up some terms. */
function quarticOf(terms: readonly SoundTerm[]): string {
  const sum = (degree: number, target: number): string =>
    terms
      .filter((term) => term.degree === degree && term.target === target)
      .map(({ weight, partX, partY, source }) => `${float(weight)} * parts${partX}[${partY}][${source}]`)
      .join(' + ') || '0.0';
  return `Quartic(${[1, 2, 3, 4].map((degree) => `vec3f(${sum(degree, 0)}, ${sum(degree, 1)}, ${sum(degree, 2)})`)})`;
}

/** In the order of `soundTable`. */
const NODES = ['Corner', 'South', 'West', 'Centre'];

function soundChangeFunction({ soundTerms, openSides }: ShaderRecipe, kind: number, swizzle: string): string {
  const [a, b] = [kind & 1, kind >> 1];
  const ofPressure = ({ source }: SoundTerm): boolean => source === 0;
  const ofVelocity = ({ source }: SoundTerm): boolean => source !== 0;
  return wgsl`
fn soundChangeAt${NODES[kind]}(cell: vec2i, courant: f32, impedance: f32) -> SoundChange {
  // Each row of the block is split along x, and then each of its parts along y.
  ${unroll(5, (row) => `let row${row} = ${split(a === 1, (step) => `${blockNode(a + step, row - 2)}.${swizzle}`)};`)}
  ${unroll(5, (x) => `let parts${x} = ${split(b === 1, (step) => `row${b + step + 2}[${x}]`)};`)}
  let byPressure = ${quarticOf(soundTerms.inner[kind].filter(ofPressure))};
  var byVelocity = ${quarticOf(soundTerms.inner[kind].filter(ofVelocity))};
#if ${openSides.radiating !== 0}
  // The two operators differ only in what the velocity does.
  let radiating = ${quarticOf(soundTerms.radiating[kind].filter(ofVelocity))};
  let isOnSide = isRadiating(2 * cell + vec2i(${a}, ${b}));
  ${unroll(4, (k) => `byVelocity[${k}] = select(byVelocity[${k}], radiating[${k}], isOnSide);`)}
#endif
  let change = byPressure * (1.0 / impedance) + byVelocity;
  let scale = vec3f(impedance, 1.0, 1.0);
  return SoundChange(scale * quartic(change, 0.5 * courant), scale * quartic(change, courant));
}`;
}

/** The twin of `SoundOperator`, for the block that `loadBlock` has read. `swizzle` picks p, u and v from a state. */
export function soundFunctions(recipe: ShaderRecipe, swizzle: string): string {
  return wgsl`
${blockFunctions(recipe.openSides.free)}
${splitFunctions}

fn isRadiating(node: vec2i) -> bool {
  return any(vec4<bool>((node <= vec2i()), (node >= 2 * ownPatch.cells)) & ownSides(${recipe.openSides.radiating}u));
}

// Column k holds the coefficients of ν^(k + 1) in the change of (p, u, v).
alias Quartic = mat4x3f;
fn quartic(terms: Quartic, x: f32) -> vec3f { return x * (terms[0] + x * (terms[1] + x * (terms[2] + x * terms[3]))); }

struct SoundChange { half: vec3f, full: vec3f }
${unroll(NODES.length, (kind) => soundChangeFunction(recipe, kind, swizzle))}
`;
}

export function soundEvolution(recipe: ShaderRecipe): string {
  return wgsl`
${soundFunctions(recipe, 'xyz')}
fn blockCentre(nine: Nine) -> State { return centreOf(nine); }

fn storePoint(index: u32, value: State, change: SoundChange) {
  halves[index] = value + State(change.half, 0.0);
  results[index] = value + State(change.full, 0.0);
}

// The two midpoints beyond the last corner are ghosts, which are overwritten or never read.
fn evolvePoints(cell: vec2i, end: vec2i) {
  loadBlock(cell);
  let courant = ${coefficient(recipe.soundSpeed!)} * stepSize() / cellSize().x;
  storePoint(nodeIndex(cell, AT_CORNER), ${blockNode(0, 0)}, soundChangeAtCorner(cell, courant, 1.0));
  storePoint(nodeIndex(cell, AT_SOUTH), ${blockNode(1, 0)}, soundChangeAtSouth(cell, courant, 1.0));
  storePoint(nodeIndex(cell, AT_WEST), ${blockNode(0, 1)}, soundChangeAtWest(cell, courant, 1.0));
}`;
}
