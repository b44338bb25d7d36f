import { followsSlidingShocks, SETTINGS } from '../../../../src/schemes/semi-discrete/polygons/settings.js';
import { linearEntry } from '../../../entry.wgsl.js';
import { component } from '../../../equations/state.wgsl.js';
import { float, wgsl } from '../../../template.js';
import { forCorners, type Design } from './design.js';
import { outgoingFunction } from './pointwise.wgsl.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** The twins of `SlidingShocks`. */
function slidingShockFunctions(): string {
  return wgsl`
fn isSliding(edge: Edge) -> bool {
  let change = senseFlow(input[edge.start]).yz - senseFlow(input[edge.end]).yz;
  let compression = wedge(edge.normal, change);
  return compression > ${float(SETTINGS.slidingOnset)} * sqrt(senseFlow(input[middleOf(edge.left)]).w)
    && abs(dot(edge.normal, change)) < ${float(SETTINGS.slidingShear)} * compression;
}

fn exchangeAlong(state: State, other: State, direction: vec2f, site: vec3f) -> State {
  return state - sideState(state, rusanov(state, other, state, direction, site), direction, 1.0, site);
}

fn slidingResidual(state: State, before: Edge, after: Edge, isMiddle: bool, site: vec3f) -> State {
  let behind = input[select(middleOf(before.left), before.start, isMiddle)];
  let ahead = input[select(middleOf(after.left), after.end, isMiddle)];
  let sum = exchangeAlong(state, behind, outward(before.normal), site) + exchangeAlong(state, ahead, -outward(after.normal), site);
  return sum * (4.0 / (before.size + after.size));
}
`;
}

/** Two threads per boundary edge: one for the vertex at its start, and one for its midpoint and its fluxes. */
export function boundaryKernel(design: Design): string {
  const { equation, limiter } = design;
  const hasSlidingShocks = followsSlidingShocks(equation, limiter);
  const { probe, wallOnset, wallFull } = SETTINGS;
  return wgsl`
${outgoingFunction(design)}
${hasSlidingShocks ? slidingShockFunctions() : ''}

// Gives a state the incoming waves of a site's outer state, if it is driven. 'ratio' is the step over the inradius.
fn impose(state: State, index: u32, normal: vec2f, site: vec3f, ratio: f32) -> State {
  if (boundaryRole(index, site.z) != DRIVEN) { return state; }
  let data = outerState(state, index, site.z, normal);
  if (supersonicSign(data, normal, site) < 0.0) { return data; }
  // The waves are those of the mean state, since the two may be far apart.
  let gap = state - data;
  let mean = choose(data, data + 0.5 * gap, isAdmissible(data + 0.5 * gap));
  var incoming = gap;
  for (var round = 0; round < ${equation.waves ? 1 : SETTINGS.sievePower}; round++) {
    incoming -= outgoing(mean, incoming, normal, site, ${float(SETTINGS.standingSpeed)});
  }
#if ${!equation.waves}
  incoming *= min(${float(SETTINGS.sieveRate)} * ratio * fastestSpeed(mean, site), 1.0);
#endif
  return limitTowards(data + (gap - incoming), data, ${float(SETTINGS.centreShare)}).state;
}

// Brings a point to the state that its wall asks for, by a reflected wave.
fn reflectAtWall(change: State, state: State, index: u32, normal: vec2f, site: vec3f) -> State {
  let trial = state + change;
  return reflectBlocked(change, state, trial - wallState(trial, index, site.z, normal), normal, site);
}

// The normal derivative that a river keeps through an open boundary. It is zero in any other flow.
fn riverSlope(state: State, normal: vec2f, bed: vec2f, site: vec3f) -> State {
#if ${design.isLayer && design.source !== undefined}
  let held = dot(source(state, site).yz, normal) / max(senseFlow(state).w, 1e-30);
  let bedSlope = dot(bed, normal);
  return fromBalanced(State(), state, surfaceTilt(held, bedSlope) * bedSlope);
#else
  return State();
#endif
}

// The normal derivative whose pressure bears the sources at a wall.
fn hydrostaticSlope(state: State, normal: vec2f, site: vec3f) -> State {
#if ${design.source !== undefined}
  let sound = speed(state, normal, site);
  return quasiLinearProduct(state, source(state, site), normal, site) * (1.0 / max(sound * sound, 1e-30));
#else
  return State();
#endif
}

// Where a normal gradient is not resolved the ghost is a mirror image, lest the wall's points part from their cells.
fn wallDamping(state: State, slope: State, reach: f32) -> f32 {
#if ${equation.senseFlow}
  let moved = state + ${float(probe)} * reach * slope;
  let flow = senseFlow(state);
  let slip = distance(senseFlow(moved).yz, flow.yz) * inverseSqrt(flow.w + 1e-30);
  let change = max(slip, abs(${component(equation.size, 'moved', 0)} / max(${component(equation.size, 'state', 0)}, 1e-30) - 1.0));
  return saturate((change / ${float(probe)} - ${float(wallOnset)}) / ${float(wallFull - wallOnset)});
#else
  return 0.0;
#endif
}

// A triangle's bubble over its inradius. The cell's summary stands in for its average, and gather adds the bed's part.
fn bubbleDamping(own: u32, state: State) -> State {
#if ${design.isTriangles}
  let cell = cellOf(own);
  let origin = toBalanced(state);
  var sum = origin - work[tables.coefficients + cell];
  ${forCorners(design, 'sum += (2.0 * (toBalanced(input[middleOf(corner)]) - origin) - (toBalanced(input[vertexOf(corner)]) - origin)) * (1.0 / 3.0);')}
  return fromBalanced(sum * (perimeterOverArea(cell) / 10.0), state, 0.0);
#else
  return State();
#endif
}

fn boundaryFluxes(index: u32, point: u32, edge: Edge, site: vec3f) {
  let role = boundaryRole(3u * index + 1u, site.z);
  let isWall = role == WALL;
  let inner = averageAt(2u * edge.left + 1u);
  let beyond = choose(impose(inner, 3u * index + 1u, edge.normal, site, 1e18), input[point], role == FREE);
  let outer = choose(beyond, outerState(inner, 3u * index + 1u, site.z, edge.normal), isWall);
  var high = simpsonFlux(input[edge.start], input[point], input[edge.end], edge, site);
  if (isWall) { high = Crossing(oddPart(high.flux, edge.normal), 0.0); }
#if ${limiter !== 'none'}
  var low = rusanov(inner, outer, input[point], edge.normal, site);
  if (isWall) { low = Crossing(oddPart(low.flux, edge.normal), 0.0); }
#endif
#if ${limiter === 'mood'}
  storeCrossing(tables.boundaryFluxes + index, scaleCrossing(low, edge.size));
#elif ${limiter === 'blend'}
  high = blendCrossings(point, edge, high, low, rusanovSpeedBetween(inner, outer, edge.normal, site), site);
#endif
  storeCrossing(point - tables.firstMiddle, scaleCrossing(high, edge.size));
}

${linearEntry(WORKGROUP_SIZE)}
  let index = thread >> 1u;
  if (!isRunning() || index >= tables.boundaryCount) { return; }
  let isMiddle = (thread & 1u) == 1u;
  let arrival = select(links[tables.boundaryEdges + 2u * index + 1u], index, isMiddle);
  let before = edgeAt(links[tables.boundaryEdges + 2u * arrival]);
  let after = edgeAt(links[tables.boundaryEdges + 2u * index]);
  let sites = select(vec2u(3u * arrival + 2u, 3u * index), vec2u(3u * index + 1u), isMiddle);
  let point = select(after.start, tables.firstMiddle + links[tables.boundaryEdges + 2u * index], isMiddle);
  let state = input[point];
  let site = siteOf(point);
  if (isMiddle) { boundaryFluxes(index, point, after, site); }

  let roles = vec2u(boundaryRole(sites.x, site.z), boundaryRole(sites.y, site.z));
  let walls = roles == vec2u(WALL);
  let isSharp = dot(before.normal, after.normal) < ${float(SETTINGS.cornerCosine)};
  let isSmoothWall = all(walls) && !isSharp;
  let isTip = all(walls) && isSharp && wedge(before.normal, after.normal) <= 0.0;
  let isEnclosed = all(walls) && !isTip && ${equation.size > 1};

  // The ghost keeps the normal derivative of the outgoing waves, and gives the others that of the steady flow.
  // Behind a wall it keeps all that is resolved.
  let sums = gather(point, state);
  let ghost = before.size * before.normal + f32(!isMiddle) * after.size * after.normal;
  let size = max(length(ghost), 1e-30);
  let normal = ghost / size;
  let inner = normal.x * sums.x + normal.y * sums.y;
  let inradius = 2.0 / perimeterOverArea(cellOf(after.left));
  let steady = choose(riverSlope(state, normal, sums.bed, site), hydrostaticSlope(state, normal, site), isEnclosed);
  let excess = inner - steady;
  let damped = wallDamping(state, excess, inradius);
  let leaving = outgoing(state, excess, normal, site, ${float(SETTINGS.leavingSpeed)});
  let outer = steady + choose(leaving, excess + damped * (oddPart(excess, normal) - excess), isEnclosed);
  let share = 1.0 / (sums.weight + size);
  let shift = share * size * (outer - inner);
  let residual = residualOf(state, sums.x + normal.x * shift, sums.y + normal.y * shift, sums.bed, site);
  let damping = sums.damping + f32(isMiddle) * bubbleDamping(after.left, state);
  var change = pointChange(point, state, residual, share * (sums.jump - size * outer) + damping, site);
#if ${hasSlidingShocks}
  if (all(roles == vec2u(FREE)) && !isSharp && (isSliding(before) || isSliding(after))) {
    change = pointChange(point, state, slidingResidual(state, before, after, isMiddle, site), State(), site);
  }
#endif

  for (var side = 0u; side < select(2u, 1u, isSmoothWall); side++) {
    // This mean is the normal of the circle through the three vertices.
    let wall = select(select(before.normal, after.normal, side == 1u), after.size * before.normal + before.size * after.normal, isSmoothWall);
    if (walls[side] && !isTip) { change = reflectAtWall(change, state, sites[side], normalize(wall), site); }
  }
  var result = settle(point, state, change, 0u);
  for (var side = 0u; side < select(2u, 1u, isMiddle); side++) {
    result = impose(result, sites[side], select(before.normal, after.normal, side == 1u), vec3f(site.xy, timeAt(stage.end)), stepOf(point) / inradius);
  }
  output[point] = result;
}
`;
}
