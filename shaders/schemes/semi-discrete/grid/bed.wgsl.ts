import { SIMPSON } from '../../../../src/math/quadrature.js';
import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { float, wgsl } from '../../../template.js';

/** The twins of src/schemes/semi-discrete/grid/reference/bed.ts, and of what its callers do for a bed. */
export function bedFunctions({ hasBed, hasLowFluxes, riverSides }: Design): string {
  if (!hasBed) return '';
  return wgsl`
const SIMPSON_WEIGHTS = vec3f(${SIMPSON.weights.map(float).join(', ')});

fn levelled(state: State, level: f32) -> State {
  return withBed(max(1.0 - (level - bedOf(state)) / max(depthOf(state), 1e-30), 1e-12) * state, level);
}

fn stillPressure(state: State, height: f32) -> f32 {
  let deepening = bedOf(state) - height;
  return GRAVITY * deepening * (depthOf(state) + 0.5 * deepening);
}

fn levelledPressure(state: State, level: f32) -> f32 { return stillPressure(state, min(level, depthOf(state) + bedOf(state))); }

fn stillOnEdge(average: State, first: State, middle: State, last: State) -> f32 {
  return dot(SIMPSON_WEIGHTS, vec3f(stillPressure(average, bedOf(first)), stillPressure(average, bedOf(middle)), stillPressure(average, bedOf(last))));
}

fn riseOfSurface(state: State, average: State) -> f32 { return (depthOf(state) - depthOf(average)) + (bedOf(state) - bedOf(average)); }

fn waveOnLine(average: State, first: State, middle: State, last: State) -> f32 {
  let slopes = bedOf(last - first) + vec3f(-2.0, 0.0, 2.0) * bedOf((first - middle) + (last - middle));
  return dot(SIMPSON_WEIGHTS, slopes * vec3f(riseOfSurface(first, average), riseOfSurface(middle, average), riseOfSurface(last, average)));
}

// By side, the pressure of still water with the cell's mean surface; then what the rest of the surface adds to the force.
struct BedForce { still: vec4f, wave: vec2f }

fn bedForceOf(c: Nodes) -> BedForce {
  let a = c.average;
  let inX = vec3f(waveOnLine(a, c.sw, c.s, c.se), waveOnLine(a, c.w, c.centre, c.e), waveOnLine(a, c.nw, c.n, c.ne));
  let inY = vec3f(waveOnLine(a, c.sw, c.w, c.nw), waveOnLine(a, c.s, c.centre, c.n), waveOnLine(a, c.se, c.e, c.ne));
  return BedForce(
    vec4f(stillOnEdge(a, c.sw, c.w, c.nw), stillOnEdge(a, c.se, c.e, c.ne), stillOnEdge(a, c.sw, c.s, c.se), stillOnEdge(a, c.nw, c.n, c.ne)),
    -GRAVITY * vec2f(dot(SIMPSON_WEIGHTS, inX), dot(SIMPSON_WEIGHTS, inY)));
}

// Over a bed an edge's field is the height from which its first-order flux is taken, and its excess field the share of
// the excess that is left.
fn withBedForce(given: Proposal, average: State, force: BedForce, edges: Edges) -> Proposal {
#if ${hasLowFluxes}
  let plain = vec4f(levelledPressure(average, edges.west.low.field), levelledPressure(average, edges.east.low.field),
    levelledPressure(average, edges.south.low.field), levelledPressure(average, edges.north.low.field));
#else
  let plain = force.still;
#endif
  let ratio = stepOverSize();
  let kept = vec4f(edges.west.excessField, edges.east.excessField, edges.south.excessField, edges.north.excessField);
  let excess = ratio.xxyy * kept * (force.still - plain);
  var balance = given;
  balance.low += onlyForce(ratio * (plain.yw - plain.xz));
  balance.west -= onlyForce(excess.x * X);
  balance.east += onlyForce(excess.y * X);
  balance.south -= onlyForce(excess.z * Y);
  balance.north += onlyForce(excess.w * Y);
  balance.interior += onlyForce(ratio * force.wave);
  return balance;
}

fn stillDifference(own: State, line: Line) -> f32 {
  let near = stillPressure(own, bedOf(line.ahead)) - stillPressure(own, bedOf(line.back));
  let far = stillPressure(own, bedOf(line.farAhead)) - stillPressure(own, bedOf(line.farBack));
  return select(2.0 * near - 0.5 * far, near, line.isAlongEdge);
}

// The splitting has damped the bed too. That belongs to the depth, since it is the surface that should be smooth.
fn balancePoint(change: State, point: Stencil) -> State {
  return bedToWater(change, point.own) + onlyForce(stepOverSize() * vec2f(stillDifference(point.own, point.x), stillDifference(point.own, point.y)));
}

#if ${riverSides !== 0}
fn riverBed(outer: State, own: State, inner: State, tilt: f32) -> State {
  return withBed(outer, mix(bedOf(outer), 2.0 * bedOf(own) - bedOf(inner), tilt));
}

// Beyond an outflow the bed is level, as under a lake. Where a source holds the surface on a slope, it goes on sloping.
fn continueRiver(line: Line, point: Stencil, axis: i32, isOutside: vec2<bool>) -> Line {
  let own = point.own;
  let isOpen = isOutside & ((vec2u(${riverSides}u >> u32(2 * axis)) & vec2u(1u, 2u)) != vec2u());
  let isCopied = isOpen & vec2<bool>(isSame(line.farBack, own), isSame(line.farAhead, own));
  if (line.isAlongEdge || !any(isCopied)) { return line; }
  let held = dischargeOf(source(own, point.site))[axis] / max(GRAVITY * depthOf(own), 1e-30);
  let tilt = surfaceTilt(held, bedOf(line.farAhead - line.farBack) / ownPatch.cellSize[axis]);
  if (isCopied.x) {
    return Line(riverBed(line.farBack, own, line.farAhead, tilt), riverBed(line.back, own, line.ahead, tilt), line.ahead, line.farAhead, false);
  }
  return Line(line.farBack, line.back, riverBed(line.ahead, own, line.back, tilt), riverBed(line.farAhead, own, line.farBack, tilt), false);
}
#endif
`;
}
