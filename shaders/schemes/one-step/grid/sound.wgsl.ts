import { PARTS, SOUND_DEGREES, soundTerms, type SoundTerm } from '../../../../src/schemes/one-step/grid/sound-terms.js';
import type { Recipe } from '../../../../src/schemes/one-step/recipe.js';
import { float, unroll, wgsl } from '../../../template.js';

/** The node at (a, b) half cells from the corner in the middle of the block. */
export const blockNode = (a: number, b: number): string => `block[${5 * (b + 2) + a + 2}]`;

/** Splits the values about a node along one axis. `value` takes the distance from the node. */
function split(value: (step: number) => string, isMiddle: boolean): string {
  const steps = isMiddle ? [-1, 0, 1] : [-2, -1, 0, 1, 2];
  return `${isMiddle ? 'splitInCell' : 'splitOnLine'}(${steps.map(value).join(', ')})`;
}

function soundFunction(kind: number, { evolution, aspect, openSides }: Recipe, swizzle: string): string {
  const [a, b] = [kind & 1, kind >> 1];
  const [terms, plainTerms] = [evolution !== 'eymann-roe', false].map((isExact) => soundTerms(isExact, kind, aspect));
  const sum = (list: readonly SoundTerm[], degree: number, target: number, isPressure: boolean): string =>
    list
      .filter((term) => term.degree === degree && term.target === target && (term.source === 0) === isPressure)
      .map(({ weight, partX, partY, source }) => `${float(weight)} * parts${partX}[${partY}].${'xyz'[source]}`)
      .join(' + ') || '0.0';
  const vector = (list: readonly SoundTerm[], degree: number, isPressure: boolean): string =>
    `vec3f(${unroll(3, (target) => sum(list, degree, target, isPressure), ',\n      ')})`;
  // The two operators differ only in what the velocity does.
  const ofDegree = (degree: number, isPressure: boolean): string =>
    isPressure || openSides.farfield === 0
      ? vector(terms, degree, isPressure)
      : `select(${vector(terms, degree, false)}, ${vector(plainTerms, degree, false)}, isAfar)`;
  const rows = unroll(5 - 2 * b, (k) => {
    const row = k + 2 * b - 2;
    return `let row${row + 2} = ${split((step) => `${blockNode(a + step, row)}.${swizzle}`, a === 1)};`;
  });
  return wgsl`
fn soundChange${kind}(cell: vec2i, courant: f32, impedance: f32) -> SoundChange {
  let node = 2 * cell + vec2i(${a}, ${b});
  let isAfar = any(vec4<bool>((node <= vec2i()), (node >= 2 * ownPatch.cells)) & ownSides(${openSides.farfield}u));
  ${rows}
  ${unroll(PARTS, (x) => `let parts${x} = ${split((step) => `row${b + step + 2}[${x}]`, b === 1)};`)}
  let admittance = 1.0 / impedance;
  ${unroll(SOUND_DEGREES, (k) => `let degree${k + 1} = admittance * ${ofDegree(k + 1, true)}\n    + ${ofDegree(k + 1, false)};`)}
  let scale = vec3f(impedance, 1.0, 1.0);
  return SoundChange(
    scale * quartic(degree1, degree2, degree3, degree4, 0.5 * courant),
    scale * quartic(degree1, degree2, degree3, degree4, courant));
}`;
}

/**
 * The twin of `SoundOperator`. `loadBlock(cell)` reads the 5×5 nodes about a cell's corner, with `blockCentre(nine)` at
 * the centres; `soundChangeK(cell, courant, impedance)` then serves the cell's node of kind K. `swizzle` picks p, u and v.
 */
export function soundFunctions(recipe: Recipe, swizzle: string): string {
  const fitCentre = (k: number): string => {
    const [a, b] = [2 * (k & 1) - 1, 2 * (k >> 1) - 1];
    const nine = unroll(9, (node) => blockNode(a - 1 + (node % 3), b - 1 + Math.floor(node / 3)), ', ');
    const node = `2 * cell + vec2i(${a}, ${b})`;
    return `if (all(nearestNode(${node}) == ${node})) { ${blockNode(a, b)} = blockCentre(Nine(${nine})); }`;
  };
  return wgsl`
// Which of some sides the patch lies on: left, bottom, right, top.
fn ownSides(sides: u32) -> vec4<bool> { return (vec4u(ownPatch.boundarySides & sides) & vec4u(1u, 4u, 2u, 8u)) != vec4u(); }

// Beyond an outflow the reconstruction is constant along the normal.
fn nearestNode(node: vec2i) -> vec2i {
#if ${recipe.openSides.outflow === 0}
  return node;
#else
  let isOutflow = ownSides(${recipe.openSides.outflow}u);
  let raised = select(node, max(node, vec2i()), isOutflow.xy);
  return select(raised, min(raised, 2 * ownPatch.cells), isOutflow.zw);
#endif
}

var<private> block: array<State, 25>;
fn loadBlock(cell: vec2i) {
  ${unroll(25, (k) => `block[${k}] = stored(vec2i(), nearestNode(2 * cell + vec2i(${(k % 5) - 2}, ${Math.floor(k / 5) - 2})));`)}
  ${unroll(4, fitCentre)}
}

// The value, two even parts and two odd ones. All but the first are differences, so a constant has none.
alias Parts = array<vec3f, ${PARTS}>;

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

fn quartic(first: vec3f, second: vec3f, third: vec3f, fourth: vec3f, x: f32) -> vec3f {
  return x * (first + x * (second + x * (third + x * fourth)));
}

// Of (p, u, v).
struct SoundChange { half: vec3f, full: vec3f }
${unroll(4, (kind) => soundFunction(kind, recipe, swizzle))}
`;
}

export function soundEvolution(recipe: Recipe): string {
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
  let courant = ${float(recipe.soundSpeed!)} * stepSize() / cellSize().x;
  storePoint(nodeIndex(cell, AT_CORNER), ${blockNode(0, 0)}, soundChange0(cell, courant, 1.0));
  storePoint(nodeIndex(cell, AT_SOUTH), ${blockNode(1, 0)}, soundChange1(cell, courant, 1.0));
  storePoint(nodeIndex(cell, AT_WEST), ${blockNode(0, 1)}, soundChange2(cell, courant, 1.0));
}`;
}
