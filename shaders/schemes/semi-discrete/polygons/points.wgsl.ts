import { component } from '../../../equations/state.wgsl.js';
import { unroll, wgsl } from '../../../template.js';
import { hasCellPass, isDirect, type Design } from './design.js';
import { SPOKE_WORDS } from './tables.wgsl.js';
import { boundedChange } from './tracers.wgsl.js';

/** The gradient of a cell's reconstruction at a slot, in the balanced variables. */
function slopeFunction(design: Design): string {
  const { isTriangles } = design;
  return wgsl`
// A boundary point finds that of its triangle first, while it has registers to spare.
var<private> ownSummary: State;

struct Slope { x: State, y: State, damping: State }

fn balancedSlope(slot: u32, state: State) -> Slope {
  let own = slot >> 1u;
  let cell = cellOf(own);
#if ${isTriangles}
  let next = nextCorner(own);
  let last = nextCorner(next);
  let toNext = 0.5 * inverseArea(cell) * outward(offsetOf(last) - offsetOf(own));
  let toLast = 0.5 * inverseArea(cell) * outward(offsetOf(own) - offsetOf(next));
  let origin = toBalanced(state);
  let far = toBalanced(input[vertexOf(next)]) - origin;
  var along: State;
  var across: State;
  if ((slot & 1u) == 0u) {
    along = 4.0 * (toBalanced(input[middleOf(own)]) - origin) - far;
    across = 4.0 * (toBalanced(input[middleOf(last)]) - origin) - (toBalanced(input[vertexOf(last)]) - origin);
  } else {
    let near = toBalanced(input[vertexOf(own)]) - origin;
    along = far - near;
    across = 3.0 * (${hasCellPass(design) ? 'summaryOf(cell)' : 'ownSummary'} - origin) + far;
  }
  return Slope(along * toNext.x + across * toLast.x, along * toNext.y + across * toLast.y, State());
#else
  let at = slotPlace(slot);
  let first = tables.coefficients + 5u * cell;
  let twist = work[first + 3u];
  return Slope(
    work[first] + at.x * work[first + 2u] + at.y * twist,
    work[first + 1u] + at.x * twist + at.y * work[first + 4u],
    work[tables.damping + slot]);
#endif
}

fn slopeAt(slot: u32, state: State) -> Slope {
  let slope = balancedSlope(slot, state);
  let bed = bedAt(slot);
  return Slope(fromBalanced(slope.x, state, bed.x), fromBalanced(slope.y, state, bed.y), fromBalanced(slope.damping, state, bed.z));
}
`;
}

/** The forward Euler change of a point, and the sums over its cells from which it follows. */
export function pointFunctions(design: Design): string {
  const { equation, source } = design;
  return wgsl`
${slopeFunction(design)}

// The gradients and the bed's slope are means, weighted by the lengths of the cells' normals, which add up to 'weight'.
struct Sums { x: State, y: State, jump: State, damping: State, bed: vec2f, weight: f32 }

fn gather(point: u32, state: State) -> Sums {
  var sums: Sums;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let slope = slopeAt(slot, state);
    let normal = slotNormal(slot);
    let size = length(normal);
    sums.x += size * slope.x;
    sums.y += size * slope.y;
    sums.jump += normal.x * slope.x + normal.y * slope.y;
    sums.damping += slope.damping;
    sums.bed += size * bedAt(slot).xy;
    sums.weight += size;
  }
  let share = 1.0 / sums.weight;
  return Sums(share * sums.x, share * sums.y, sums.jump, sums.damping, share * sums.bed, sums.weight);
}

fn residualOf(state: State, x: State, y: State, bed: vec2f, site: vec3f) -> State {
  return addRemainder(quasiLinearProduct(state, x, vec2f(1.0, 0.0), site) + quasiLinearProduct(state, y, vec2f(0.0, 1.0), site), state, bed);
}

// The penalty is over the wave speed.
fn pointChange(point: u32, state: State, residual: State, penalty: State, site: vec3f) -> State {
  let fastest = fastestSpeed(state, site);
  var rate = residual + fastest * calmContact(penalty, state, fastest);
#if ${equation.fluxDivergence}
  rate += fluxDivergence(state, site);
#endif
#if ${design.isAxisymmetric}
  rate += select(0.0, radialVelocity(state) / max(site.y, ON_AXIS), site.y > ON_AXIS) * spreading(state);
#endif
#if ${source}
  rate -= source(state, site);
#endif
#if ${equation.diffusion}
  rate -= diffusiveRate${design.isAxisymmetric ? ' + ringRateAt(point)' : ''};
#endif
  return -stepOf(point) * rate;
}
`;
}

/** Liu (2024), (2.10). The matrix is padded to four rows. */
function upwindFunction({ equation: { size } }: Design): string {
  return wgsl`
const SIZE = ${size};
fn widen(state: State) -> vec4f { return vec4f(${unroll(4, (k) => (k < size ? component(size, 'state', k) : '0f'), ', ')}); }
fn narrow(lanes: vec4f) -> State { return lanes.${['x', 'xy', 'xyzw', 'xyzw'][size - 1]}; }

// Gauss-Jordan elimination with pivoting.
fn solveSystem(columns: mat4x4f, given: vec4f) -> vec4f {
  var rows = transpose(columns);
  var right = given;
  for (var column = 0; column < SIZE; column++) {
    for (var row = 0; row < SIZE; row++) {
      if (row > column && abs(rows[row][column]) > abs(rows[column][column])) {
        let pivot = rows[row];
        rows[row] = rows[column];
        rows[column] = pivot;
        let entry = right[row];
        right[row] = right[column];
        right[column] = entry;
      }
    }
    for (var row = 0; row < SIZE; row++) {
      if (row != column) {
        let factor = rows[row][column] / rows[column][column];
        rows[row] -= factor * rows[column];
        right[row] -= factor * right[column];
      }
    }
  }
  for (var row = 0; row < SIZE; row++) { right[row] /= rows[row][row]; }
  return right;
}

fn upwindResidual(point: u32, state: State, site: vec3f) -> State {
  let fastest = max(fastestSpeed(state, site), 1e-30);
  var columns: mat4x4f;
  var right: vec4f;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let slope = slopeAt(slot, state);
    let size = length(slotNormal(slot));
    let normal = slotNormal(slot) / size;
    let factors = size * (max(waveSpeeds(state, normal, site), vec4f()) / fastest + UPWIND_SHIFT);
    right += widen(scaleWaves(state, residualOf(state, slope.x, slope.y, bedAt(slot).xy, site), normal, factors));
    for (var k = 0; k < SIZE; k++) {
      let unit = narrow(vec4f(vec4i(0, 1, 2, 3) == vec4i(k)));
      columns[k] += widen(scaleWaves(state, unit, normal, factors));
    }
  }
  return narrow(solveSystem(columns, right));
}
`;
}

/** The points off the boundary, but for those midpoints that the edges have updated. */
export function innerPointFunction(design: Design): string {
  return wgsl`
${design.isUpwind ? upwindFunction(design) : ''}

fn updateInnerPoint(index: u32) {
  let point = tables.cells + index;
  if (isOnBoundary(point)) { return; }
  let state = input[point];
  let site = siteOf(point);
#if ${design.equation.diffusion}
  if (${isDirect(design)} || point < tables.firstMiddle) {
    diffusiveRate = work[tables.diffusiveRates + point];
  } else {
    diffuseAtMiddle(edgeAt(point - tables.firstMiddle));
  }
#endif
#if ${isDirect(design)}
  // A vertex's gradients follow from the slopes along its edges. A spoke holds an edge's points and weights.
  var x = State();
  var y = State();
  var penalty = State();
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let at = tables.spokes + ${SPOKE_WORDS}u * entry;
    let slope = 4.0 * (input[links[at]] - state) - (input[links[at + 1u]] - state);
    x += number(at + 2u) * slope;
    y += number(at + 3u) * slope;
    penalty += number(at + 4u) * slope;
  }
  output[point] = settle(point, state, ${boundedChange(design, 'pointChange(point, state, residualOf(state, x, y, vec2f(), site), penalty, site)')}, 0u);
#else
  let sums = gather(point, state);
#if ${design.isUpwind}
  let change = pointChange(point, state, upwindResidual(point, state, site), sums.damping, site);
#else
  let penalty = sums.jump * (1.0 / sums.weight) + sums.damping;
  let change = pointChange(point, state, residualOf(state, sums.x, sums.y, sums.bed, site), penalty, site);
#endif
#if ${design.isTransported && !design.isTriangles}
  if (point >= tables.firstMiddle) {
    let edge = edgeAt(point - tables.firstMiddle);
    storeNumber(tables.fieldRates + point - tables.firstMiddle, dot(solenoidalField(change), edge.normal) * edge.size / clock.dt);
  }
#endif
  var mark = 0u;
#if ${design.limiter === 'mood'}
  if (point >= tables.firstMiddle) {
    let edge = edgeAt(point - tables.firstMiddle);
    let jump = calmContact(sums.jump, state, fastestSpeed(state, site));
    mark = noteJump(point - tables.firstMiddle, input[edge.start], state, input[edge.end], jump);
  }
#endif
  output[point] = settle(point, state, ${boundedChange(design, 'change')}, mark);
#endif
}
`;
}
