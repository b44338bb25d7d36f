import type { SensorSettings } from '../../../src/numerics/limiting/shock-sensor.js';
import { coefficient, wgsl } from '../../template.js';

/** The twin of src/numerics/limiting/shock-sensor.ts. */
export function sensorFunctions({ sensor, divergenceSensor, hasSource }: SensorSettings): string {
  if (sensor === 0) return 'fn trust(a: Around, aspects: vec2f) -> vec4f { return vec4f(1.0); }';
  return wgsl`
fn divergenceRatio(own: State, inX: State, inY: State, aspects: vec2f) -> f32 {
#if ${divergenceSensor !== undefined}
  let divergence = abs(aspects.x * solenoidalField(inX).x + aspects.y * solenoidalField(inY).y);
#endif
#if ${divergenceSensor === 'pressure'}
  return divergence * inverseSqrt(max(2.0 * senseFlow(own).x, 1e-30));
#elif ${divergenceSensor === 'field'}
  return divergence / max(abs(solenoidalField(own).x + solenoidalField(own).y), 1e-20);
#else
  return 0.0;
#endif
}

// Jameson's ratio in x and in y, Ducros' ratio, and the divergence of the field.
fn sense(own: State, w: State, e: State, s: State, n: State, aspects: vec2f) -> vec4f {
  let here = senseFlow(own);
  let west = senseFlow(w);
  let east = senseFlow(e);
  let south = senseFlow(s);
  let north = senseFlow(n);
  let sides = vec2f(west.x + east.x, south.x + north.x);
  let level = max(sides + 2.0 * here.x, vec2f(1e-30));
  let jameson = abs(sides - 2.0 * here.x) / level;
  let inX = aspects.x * (east.yz - west.yz);
  let inY = aspects.y * (north.yz - south.yz);
  let expansion = inX.x + inY.y;
  let curl = inX.y - inY.x;
  let slopes = abs(vec2f(east.x - west.x, north.x - south.x)) / level;
  let held = ${hasSource ? 'max(slopes.x, slopes.y)' : '0f'};
  let motion = expansion * expansion + curl * curl + (STILLNESS * STILLNESS + held * held) * here.w;
  let ducros = max(-expansion, 0.0) * inverseSqrt(max(motion, 1e-30));
  return vec4f(jameson, ducros, divergenceRatio(own, e - w, n - s, aspects));
}

// The share of the high-order flux on the west, east, south and north edge.
fn trust(a: Around, aspects: vec2f) -> vec4f {
  let own = sense(a.own, a.w, a.e, a.s, a.n, aspects);
  let west = max(own, sense(a.w, a.ww, a.own, a.sw, a.nw, aspects));
  let east = max(own, sense(a.e, a.own, a.ee, a.se, a.ne, aspects));
  let south = max(own, sense(a.s, a.sw, a.se, a.ss, a.own, aspects));
  let north = max(own, sense(a.n, a.nw, a.ne, a.own, a.nn, aspects));
  let alarm = vec4f(west.x * west.z + west.w, east.x * east.z + east.w, south.y * south.z + south.w, north.y * north.z + north.w);
  return exp(${coefficient(-sensor)} * alarm);
}
`;
}
