import type { CellCentred } from '../../../src/schemes/cell-centred/discretisation.js';
import { constants, unroll, wgsl } from '../../template.js';
import { BEYOND } from './cells.wgsl.js';

const NAMES = ['southWest', 'south', 'southEast', 'west', 'own', 'east', 'northWest', 'north', 'northEast'];

/** The strength of the `JumpSensor`, and its `JUMP_RAMP`. */
type JumpSensing = Readonly<Record<'viscosity' | 'from' | 'to', number>>;

/** The twin of src/schemes/cell-centred/global-flux.ts. A thread forms the residuals of its cell's four corners. */
export function globalFluxWgsl(
  { problem, bed, layout }: CellCentred,
  keepsSteadyStates: boolean,
  sensor?: JumpSensing,
): { rate: string; slope: string } {
  const isFluid = problem.equation.senseFlow !== undefined;
  const rate = wgsl`
fn meanWidth() -> f32 { return sqrt(0.5 * dot(ownPatch.cellSize, ownPatch.cellSize)); }

fn rateOf(state: State, site: vec3f) -> f32 {
  let shortest = min(ownPatch.cellSize.x, ownPatch.cellSize.y);
  return fastestSpeed(state, site) * (meanWidth() / shortest) / shortest;
}
`;
  const slope = wgsl`
struct Cell { state: State, fluxX: State, fluxY: State, source: State, bed: f32, isFree: bool }

fn reflected(state: State, walls: vec2<bool>) -> State {
  let acrossX = choose(state, mirror(state, vec2f(1.0, 0.0)), walls.x);
  return choose(acrossX, mirror(acrossX, vec2f(0.0, 1.0)), walls.y);
}

fn readCell(cell: vec2i, time: f32) -> Cell {
  let index = indexOf(cell, 0);
  let state = input[index];
  let site = wrappedSite(cell, vec2f(0.5), time);
  let bits = ${layout.periodic.includes(false) && (keepsSteadyStates || problem.source) ? 'beyond[index]' : '0u'};
  // Beyond a wall the source is the image of the one inside.
  let walls = (vec2u(bits) & vec2u(${BEYOND.wall})) != vec2u(0u);
  let imageSite = wrappedSite(select(cell, clamp(cell, vec2i(0), ownPatch.cells - 1), walls), vec2f(0.5), time);
  return Cell(
    state, flux(state, vec2f(1.0, 0.0), site), flux(state, vec2f(0.0, 1.0), site),
    ${problem.source ? 'reflected(source(reflected(state, walls), imageSite), walls)' : 'State()'},
    ${bed ? 'bed[index]' : '0.0'}, ${keepsSteadyStates} && (bits & ${BEYOND.free}u) != 0u,
  );
}

#if ${!!bed}
fn bedThrust(behind: Cell, ahead: Cell) -> f32 {
  return 0.5 * (bedPressure(behind.state) + bedPressure(ahead.state)) * (ahead.bed - behind.bed);
}
#endif

#if ${!!sensor}
${constants(sensor ? { jumpViscosity: sensor.viscosity, jumpFrom: sensor.from, jumpTo: sensor.to } : {})}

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
  let divergence = dot(differences, 0.5 * meanWidth() / ownPatch.cellSize);
  let fastest = max(max(length(sw.xy) + sw.z, length(se.xy) + se.z), max(length(nw.xy) + nw.z, length(ne.xy) + ne.z));
  let scale = ${isFluid ? '0.25 * (sw.z + se.z + nw.z + ne.z)' : 'fastest'};
  let jump = JUMP_VISCOSITY * abs(divergence) / max(scale, 1e-30);
  return vec2f(saturate((jump - JUMP_FROM) / (JUMP_TO - JUMP_FROM)), fastest);
}
#endif

// What a corner adds to the slope of the cell from which it lies in the direction \`towards\`.
fn cornerShare(sw: Cell, se: Cell, nw: Cell, ne: Cell, own: State, cell: vec2i, towards: vec2i, time: f32) -> State {
  let weights = 0.5 / ownPatch.cellSize;
  var residual = weights.x * ((se.fluxX - sw.fluxX) + (ne.fluxX - nw.fluxX))
    + weights.y * ((nw.fluxY - sw.fluxY) + (ne.fluxY - se.fluxY))
    - 0.25 * (sw.source + se.source + nw.source + ne.source);
#if ${!!bed}
  residual += onMomentum(weights * vec2f(bedThrust(sw, se) + bedThrust(nw, ne), bedThrust(sw, nw) + bedThrust(se, ne)));
#endif
  let site = wrappedSite(cell + min(towards, vec2i(0)), vec2f(1.0), time);
  let mean = 0.25 * (sw.state + se.state + nw.state + ne.state);
#if ${!!sensor}
  let jump = senseJump(motionOf(sw.state, site), motionOf(se.state, site), motionOf(nw.state, site), motionOf(ne.state, site));
#else
  let jump = vec2f(0.0);
#endif
  let shift = vec2f(towards) * weights * ((1.0 - jump.x) * 0.5 * meanWidth() / max(fastestSpeed(mean, site), 1e-30));
  let share = shift.x * jacobianProduct(mean, residual, vec2f(1.0, 0.0), site)
    + shift.y * jacobianProduct(mean, residual, vec2f(0.0, 1.0), site) - 0.25 * residual
    + (jump.x * jump.y * length(weights)) * (mean - own);
  return choose(share, State(), sw.isFree | se.isFree | nw.isFree | ne.isFree);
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
