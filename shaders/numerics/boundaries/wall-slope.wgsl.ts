import { wgsl } from '../../template.js';

/** The twins of src/numerics/boundaries/wall-slope.ts. */
export const wallSlopeFunctions: string = wgsl`
struct Images { near: State, far: State, share: f32 }

fn tiltImages(nearImage: State, farImage: State, own: State, near: State, far: State, normal: vec2f) -> Images {
  let level = monitor(own);
  let uneven = max(abs((level - monitor(near)) + (monitor(far) - monitor(near))), 0.1 * abs(monitor(far) - level));
  let bends = select(vec4f(0.0), uneven / max(level, vec4f(1e-30)), IS_POSITIVE);
  let share = saturate(2.0 - max(max(bends.x, bends.y), max(bends.z, bends.w)) / SMOOTH_BEND);
  let even = 0.5 * (own + imageInWall(own, normal, isTiedAt(own, normal)));
  let slope = share * (2.0 * (0.5 * (nearImage + near) - even) - 0.5 * (0.5 * (farImage + far) - even));
  return Images(nearImage - 2.0 * slope, farImage - 4.0 * slope, share);
}

fn addWallWave(change: State, state: State, normal: vec2f, site: vec3f, share: f32) -> State {
  return change + share * wallWave(state, blockedPart(change, state, normal), normal, site);
}
`;
