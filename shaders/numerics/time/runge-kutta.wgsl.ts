import { wgsl } from '../../template.js';

const MOST_STAGES = 12;

/**
 * The twin of `RungeKutta.step`, for one unknown. It binds `weights: Weights`, the step's `start`, and the `slopes` of all
 * stages, which lie `unknownCount()` states apart.
 */
export const rungeKuttaFunctions: string = wgsl`
struct Share { stage: u32, weight: f32, spare: vec2f }
// The slopes that lead to this stage's result. The stage's own is the last of them.
struct Weights { stage: u32, isLast: u32, count: u32, zero: i32, shares: array<Share, ${MOST_STAGES}> }

fn storedSlope(index: u32) -> State { return slopes[weights.stage * unknownCount() + index]; }
fn storeSlope(index: u32, slope: State) { slopes[weights.stage * unknownCount() + index] = slope; }

// The next value of an unknown whose slope this thread has stored.
fn advance(index: u32) -> State {
  var sum = State();
  for (var k = 0u; k < weights.count; k++) {
    sum += weights.shares[k].weight * slopes[weights.shares[k].stage * unknownCount() + index];
  }
  return start[index] + clock.dt * sum;
}
`;

/** The contents of `Weights`, from what `weightsAfter` gives for a stage. */
export function describeWeights(weights: readonly number[], stage: number, isLast: boolean): Uint32Array {
  const used = [...weights.keys()].filter((j) => weights[j] !== 0);
  const words = new Uint32Array(4 * (1 + MOST_STAGES));
  const floats = new Float32Array(words.buffer);
  words.set([stage, Number(isLast), used.length]);
  used.forEach((j, k) => {
    words[4 * k + 4] = j;
    floats[4 * k + 5] = weights[j];
  });
  return words;
}
