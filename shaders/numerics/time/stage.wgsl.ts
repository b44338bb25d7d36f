import { wgsl } from '../../template.js';

/** The twin of src/numerics/time/stage.ts. */
export const combineFunction: string = wgsl`
fn stageIncrement(sinceStart: State, change: State, weight: f32) -> State { return weight * (sinceStart + change); }

fn combineStage(first: State, old: State, change: State, weight: f32) -> State {
  return repair(first + stageIncrement(old - first, change, weight));
}
`;
