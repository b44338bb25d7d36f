import { wgsl } from '../../template.js';
import { forNeighbours } from './averages.wgsl.js';

/** The twins of src/numerics/limiting/speed-cap.ts. Call `enterCell` for each cell first. */
export function speedCapFunctions(capsSpeeds: boolean): string {
  return wgsl`
var<private> cellSite: vec3f;

#if ${capsSpeeds}
var<private> speedCap: f32;

fn topSpeed(state: State, site: vec3f) -> f32 { return max(speed(state, vec2f(1.0, 0.0), site), speed(state, vec2f(0.0, 1.0), site)); }

fn enterCell(site: vec3f, a: Around) {
  cellSite = site;
  var fastest = topSpeed(a.own.state, site);
  ${forNeighbours((cell) => `fastest = max(fastest, topSpeed(${cell}.state, site));`)}
  speedCap = SPEED_GAIN * fastest;
}

fn outruns(state: State) -> bool { return topSpeed(state, cellSite) > speedCap; }

fn tameCentre(centre: State, average: State, site: vec3f) -> State {
  return choose(centre, average, topSpeed(centre, site) > SPEED_GAIN * topSpeed(average, site));
}
#else
fn enterCell(site: vec3f, a: Around) { cellSite = site; }
fn outruns(state: State) -> bool { return false; }
fn tameCentre(centre: State, average: State, site: vec3f) -> State { return centre; }
#endif

// What limiters ask of a finite third-order state.
fn hasMargin(state: State) -> bool {
  return all(!IS_POSITIVE | (monitor(state) > 4.0 * EPSILON * monitorScale(state))) & !outruns(state);
}
`;
}
