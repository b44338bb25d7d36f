import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { float, wgsl } from '../../../template.js';

/** The shock sensor of Duan et al. (2024), section 4.3, with the term in div B of Duan et al. (2025), section 3.4. */
export function sensorFunctions({ sensor, divergenceSensor, hasSource, tolerances }: Design): string {
  if (sensor === 0) return 'fn edgeTrust(around: Around) -> vec4f { return vec4f(1.0); }';
  return wgsl`
// Jameson's ratio in x and in y, Ducros' ratio, and the divergence of the field.
fn sense(own: State, w: State, e: State, s: State, n: State) -> vec4f {
  let here = senseFlow(own);
  let west = senseFlow(w);
  let east = senseFlow(e);
  let south = senseFlow(s);
  let north = senseFlow(n);
  let sides = vec2f(west.x + east.x, south.x + north.x);
  let level = max(sides + 2.0 * here.x, vec2f(1e-30));
  let jameson = abs(sides - 2.0 * here.x) / level;
  let aspect = min(ownPatch.cellSize.x, ownPatch.cellSize.y) / ownPatch.cellSize;
  let inX = aspect.x * (east.yz - west.yz);
  let inY = aspect.y * (north.yz - south.yz);
  let expansion = inX.x + inY.y;
  let curl = inX.y - inY.x;
  // A force can hold a slope of the pressure with no motion, so with a source a compression must be in proportion to it.
  let slopes = abs(vec2f(east.x - west.x, north.x - south.x)) / level;
  let held = ${hasSource ? 'max(slopes.x, slopes.y)' : '0f'};
  let motion = expansion * expansion + curl * curl + (${float(tolerances.stillness ** 2)} + held * held) * here.w;
  let ducros = max(-expansion, 0.0) * inverseSqrt(max(motion, 1e-30));
  let divergence = abs(aspect.x * normalField(e - w, X) + aspect.y * normalField(n - s, Y));
#if ${divergenceSensor === 'pressure'}
  return vec4f(jameson, ducros, divergence * inverseSqrt(max(2.0 * here.x, 1e-30)));
#elif ${divergenceSensor === 'field'}
  return vec4f(jameson, ducros, divergence / max(abs(normalField(own, X + Y)), 1e-20));
#else
  return vec4f(jameson, ducros, 0.0);
#endif
}

// The share of the high-order flux on the west, east, south and north edge.
fn edgeTrust(a: Around) -> vec4f {
  let own = sense(a.own, a.w, a.e, a.s, a.n);
  let west = max(own, sense(a.w, a.ww, a.own, a.sw, a.nw));
  let east = max(own, sense(a.e, a.own, a.ee, a.se, a.ne));
  let south = max(own, sense(a.s, a.sw, a.se, a.ss, a.own));
  let north = max(own, sense(a.n, a.nw, a.ne, a.own, a.nn));
  let alarm = vec4f(west.x * west.z + west.w, east.x * east.z + east.w, south.y * south.z + south.w, north.y * north.z + north.w);
  return exp(${float(-sensor)} * alarm);
}
`;
}
