import { component } from '../../equations/state.wgsl.js';
import { wgsl } from '../../template.js';

export const FACE_WORDS = 16;
export const FACE_THREADS = 64;

/** A face keeps the loads of the last step of each parity, so that a vetoed step spoils none. `address` is the scheme's. */
export const faceStructure =
  'struct Face { loads: array<vec4f, 2>, address: vec4i, arm: vec2f, area: f32, isReal: u32 }';

/**
 * Runs after a stage, with a thread for each of `faces`. The scheme defines `outflowAt(address) -> Outflow`, and
 * `isOwnFace(address)` for those that this dispatch can reach. The twin of `ReferenceLoads.add`.
 */
export function stageLoadsKernel(size: number, energy: number): string {
  const part = (state: string, k: number): string => (k < 0 ? '0f' : component(size, `outflow.${state}`, k));
  const momentum = (state: string): string => `vec2f(${part(state, 1)}, ${part(state, 2)})`;
  return wgsl`
${faceStructure}
// The outward flux per unit of length, and the state at the middle of the face.
struct Outflow { flux: State, state: State }

@compute @workgroup_size(${FACE_THREADS})
fn main(@builtin(global_invocation_id) invocation: vec3u) {
  let face = invocation.x;
  if (!isRunning() || face >= arrayLength(&faces) || faces[face].isReal == 0u || !isOwnFace(faces[face].address)) { return; }
  let outflow = outflowAt(faces[face].address);
  let mass = ${part('flux', 0)};
  let force = ${momentum('flux')} - mass / ${part('state', 0)} * ${momentum('state')};
  let before = select(faces[face].loads[stage.parity], vec4f(), stage.weight == 1.0);
  faces[face].loads[stage.parity] = before + stage.weight * stage.lasting * vec4f(mass, force, ${part('flux', energy)});
}
`;
}
