import type { SensorSettings } from '../../../src/numerics/limiting/shock-sensor.js';
import { coefficient, wgsl } from '../../template.js';

/** The twin of src/numerics/limiting/shock-sensor.ts. */
export function sensorFunctions({
  sensor,
  divergenceSensor,
  hasSource,
  sensesGas,
  isAxisymmetric,
}: SensorSettings): string {
  if (sensor === 0) {
    return wgsl`
fn sense(own: Gauged, w: Gauged, e: Gauged, s: Gauged, n: Gauged, aspects: vec2f) -> vec4f { return vec4f(); }
fn trustBetween(before: vec4f, after: vec4f, axis: i32) -> f32 { return 1.0; }`;
  }
  return wgsl`
fn divergenceRatio(own: Gauged, inX: State, inY: State, aspects: vec2f) -> f32 {
#if ${divergenceSensor !== undefined}
  let divergence = abs(aspects.x * solenoidalField(inX).x + aspects.y * solenoidalField(inY).y);
#endif
#if ${divergenceSensor === 'pressure'}
  return divergence * inverseSqrt(max(2.0 * own.flow.x, 1e-30));
#elif ${divergenceSensor === 'field'}
  return divergence / max(abs(solenoidalField(own.state).x + solenoidalField(own.state).y), 1e-20);
#else
  return 0.0;
#endif
}

fn sensedFlow(cell: Gauged) -> vec4f { return ${sensesGas ? 'vec4f(cell.monitored.y, cell.flow.yzw)' : 'cell.flow'}; }

// Jameson's ratio in x and in y, Ducros' ratio, and the divergence of the field.
fn sense(own: Gauged, w: Gauged, e: Gauged, s: Gauged, n: Gauged, aspects: vec2f) -> vec4f {
  let here = sensedFlow(own);
  let west = sensedFlow(w);
  let east = sensedFlow(e);
  let south = sensedFlow(s);
  let north = sensedFlow(n);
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
  return vec4f(${isAxisymmetric ? 'max(jameson, jameson.xx)' : 'jameson'}, ducros, divergenceRatio(own, e.state - w.state, n.state - s.state, aspects));
}

// The share of the high-order flux on the edge between two cells along an axis.
fn trustBetween(before: vec4f, after: vec4f, axis: i32) -> f32 {
  let sensed = max(before, after);
  let alarm = sensed[axis] * sensed.z + sensed.w;
  return exp(${coefficient(-sensor)} * alarm);
}
`;
}
