import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { float, unroll, wgsl } from '../../../template.js';

/** What limiters ask of a finite third-order state. Call `enterCell` for each cell first. */
export function marginFunctions({ positiveCount, capsSpeeds, tolerances }: Design): string {
  return wgsl`
const IS_POSITIVE = vec4<bool>(${unroll(4, (k) => `${k < positiveCount}`, ', ')});

var<private> cellSite: vec3f;

#if ${capsSpeeds}
const SPEED_GAIN = ${float(tolerances.speedGain)};
var<private> speedCap: f32;

fn topSpeed(state: State) -> f32 { return max(speed(state, X, cellSite), speed(state, Y, cellSite)); }

fn enterCell(cell: vec2i, a: Around) {
  cellSite = siteOf(cell, vec2f(0.5));
  speedCap = SPEED_GAIN * ${['w', 'e', 's', 'n', 'sw', 'se', 'nw', 'ne'].reduce((rest, name) => `max(${rest}, topSpeed(a.${name}))`, 'topSpeed(a.own)')};
}

fn outruns(state: State) -> bool { return topSpeed(state) > speedCap; }
fn tamedCentre(centre: State, average: State) -> State { return choose(centre, average, topSpeed(centre) > SPEED_GAIN * topSpeed(average)); }
#else
fn enterCell(cell: vec2i, a: Around) { cellSite = siteOf(cell, vec2f(0.5)); }
fn outruns(state: State) -> bool { return false; }
fn tamedCentre(centre: State, average: State) -> State { return centre; }
#endif

fn hasMargin(state: State) -> bool {
  return all(!IS_POSITIVE | (monitor(state) > 4.0 * EPSILON * monitorScale(state))) & !outruns(state);
}
`;
}
