import type { CellCentred } from '../../../src/schemes/cell-centred/discretisation.js';
import { BEYOND } from '../../../src/schemes/cell-centred/ghost-cells.js';
import { hasJumpSensor, JUMP_RAMP } from '../../../src/schemes/cell-centred/jump-sensor.js';
import { float, unroll, wgsl } from '../../template.js';

const NAMES = ['southWest', 'south', 'southEast', 'west', 'own', 'east', 'northWest', 'north', 'northEast'];

/** The twin of src/schemes/cell-centred/global-flux.ts. A thread forms the residuals of its cell's four corners. */
export function globalFluxWgsl(
  { problem, bed, ghosts }: CellCentred,
  keepsSteadyStates: boolean,
  viscosity: number,
): { rate: string; slope: string } {
  const isFluid = problem.equation.senseFlow !== undefined;
  const hasSensor = viscosity > 0 && hasJumpSensor(problem.equation);
  const rate = wgsl`
fn meanWidth() -> f32 { return sqrt(0.5 * dot(strip.spacing, strip.spacing)); }

fn rateOf(state: State, site: vec3f) -> f32 {
  let shortest = min(strip.spacing.x, strip.spacing.y);
  return fastestSpeed(state, site) * (meanWidth() / shortest) / shortest;
}
`;
  const slope = wgsl`
struct Cell { state: State, fluxX: State, fluxY: State, source: State, bed: f32, isOutflow: bool }

fn reflected(state: State, walls: vec2<bool>) -> State {
  let acrossX = choose(state, mirror(state, vec2f(1.0, 0.0)), walls.x);
  return choose(acrossX, mirror(acrossX, vec2f(0.0, 1.0)), walls.y);
}

fn readCell(cell: vec2i, time: f32) -> Cell {
  let index = indexOf(cell, 0);
  let state = input[index];
  let site = wrappedSite(cell, vec2f(0.5), time);
  let bits = ${ghosts.all.length > 0 && (keepsSteadyStates || problem.source) ? 'beyond[index]' : '0u'};
  // Beyond a wall the source is the image of the one inside.
  let walls = (vec2u(bits) & vec2u(${BEYOND.wall})) != vec2u(0u);
  let imageSite = wrappedSite(select(cell, clamp(cell, vec2i(0), strip.cells - 1), walls), vec2f(0.5), time);
  return Cell(
    state, flux(state, vec2f(1.0, 0.0), site), flux(state, vec2f(0.0, 1.0), site),
    ${problem.source ? 'reflected(source(reflected(state, walls), imageSite), walls)' : 'State()'},
    ${bed ? 'bed[index]' : '0.0'}, ${keepsSteadyStates} && (bits & ${BEYOND.outflow}u) != 0u,
  );
}

#if ${!!bed}
fn bedThrust(behind: Cell, ahead: Cell) -> f32 {
  return 0.5 * (bedPressure(behind.state) + bedPressure(ahead.state)) * (ahead.bed - behind.bed);
}
#endif

#if ${hasSensor}
// The velocity and the speed of sound.
fn motionOf(state: State, site: vec3f) -> vec3f {
#if ${isFluid}
  let flow = senseFlow(state);
  return vec3f(flow.yz, sqrt(flow.w));
#else
  return vec3f(jacobianProduct(state, 1.0, vec2f(1.0, 0.0), site), jacobianProduct(state, 1.0, vec2f(0.0, 1.0), site), 0.0);
#endif
}

// The share of the Rusanov dissipation at a corner, and the largest wave speed around it.
fn senseJump(sw: vec3f, se: vec3f, nw: vec3f, ne: vec3f) -> vec2f {
  let differences = vec2f((se.x - sw.x) + (ne.x - nw.x), (nw.y - sw.y) + (ne.y - se.y));
  let divergence = dot(differences, 0.5 * meanWidth() / strip.spacing);
  let fastest = max(max(length(sw.xy) + sw.z, length(se.xy) + se.z), max(length(nw.xy) + nw.z, length(ne.xy) + ne.z));
  let scale = ${isFluid ? '0.25 * (sw.z + se.z + nw.z + ne.z)' : 'fastest'};
  let jump = ${float(viscosity)} * abs(divergence) / max(scale, 1e-30);
  return vec2f(saturate((jump - ${JUMP_RAMP.from}) / (${JUMP_RAMP.to} - ${JUMP_RAMP.from})), fastest);
}
#endif

// What a corner adds to the slope of the cell from which it lies in the direction \`towards\`.
fn cornerShare(sw: Cell, se: Cell, nw: Cell, ne: Cell, own: State, cell: vec2i, towards: vec2i, time: f32) -> State {
  let weights = 0.5 / strip.spacing;
  var residual = weights.x * ((se.fluxX - sw.fluxX) + (ne.fluxX - nw.fluxX))
    + weights.y * ((nw.fluxY - sw.fluxY) + (ne.fluxY - se.fluxY))
    - 0.25 * (sw.source + se.source + nw.source + ne.source);
#if ${!!bed}
  residual += onMomentum(weights * vec2f(bedThrust(sw, se) + bedThrust(nw, ne), bedThrust(sw, nw) + bedThrust(se, ne)));
#endif
  let site = wrappedSite(cell + min(towards, vec2i(0)), vec2f(1.0), time);
  let mean = 0.25 * (sw.state + se.state + nw.state + ne.state);
#if ${hasSensor}
  let jump = senseJump(motionOf(sw.state, site), motionOf(se.state, site), motionOf(nw.state, site), motionOf(ne.state, site));
#else
  let jump = vec2f(0.0);
#endif
  let shift = vec2f(towards) * weights * ((1.0 - jump.x) * 0.5 * meanWidth() / max(fastestSpeed(mean, site), 1e-30));
  let share = shift.x * jacobianProduct(mean, residual, vec2f(1.0, 0.0), site)
    + shift.y * jacobianProduct(mean, residual, vec2f(0.0, 1.0), site) - 0.25 * residual
    + (jump.x * jump.y * length(weights)) * (mean - own);
  return choose(share, State(), sw.isOutflow | se.isOutflow | nw.isOutflow | ne.isOutflow);
}

fn cellSlope(cell: vec2i, time: f32) -> State {
  ${unroll(9, (k) => `let ${NAMES[k]} = readCell(cell + vec2i(${(k % 3) - 1}, ${Math.floor(k / 3) - 1}), time);`)}
  return cornerShare(southWest, south, west, own, own.state, cell, vec2i(-1, -1), time)
    + cornerShare(south, southEast, own, east, own.state, cell, vec2i(1, -1), time)
    + cornerShare(west, own, northWest, north, own.state, cell, vec2i(-1, 1), time)
    + cornerShare(own, east, north, northEast, own.state, cell, vec2i(1, 1), time);
}
`;
  return { rate, slope };
}
