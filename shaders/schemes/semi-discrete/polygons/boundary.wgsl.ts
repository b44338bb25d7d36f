import { wgsl } from '../../../template.js';
import { diffuses, storesLowFluxes, type Design } from './design.js';
import { diffusionBoundaryFunctions } from './diffusion-boundary.wgsl.js';
import { ghostFunctions } from './ghost.wgsl.js';
import { openBoundaryFunctions } from './open-boundary.wgsl.js';
import { slidingShockFunctions } from './sliding-shocks.wgsl.js';
import { boundedChange } from './tracers.wgsl.js';
import { wallFunctions } from './walls.wgsl.js';

/** Two threads per boundary edge: one for the vertex at its start, and one for its midpoint and its fluxes. */
export function boundaryPointFunction(design: Design): string {
  const { equation, limiter, hasSlidingShocks } = design;
  return wgsl`
${openBoundaryFunctions(design)}
${wallFunctions(design)}
${ghostFunctions(design)}
${diffuses(design) ? diffusionBoundaryFunctions(design) : ''}
${hasSlidingShocks ? slidingShockFunctions(design.isAxisymmetric) : ''}

// Brings a point to the state that its wall asks for, by a reflected wave.
fn reflectAtWall(change: State, state: State, index: u32, normal: vec2f, site: vec3f) -> State {
  let trial = state + change;
  var blocked = trial - wallState(trial, index, site.z, normal);
#if ${design.isTransported}
  // Constrained transport sets the normal field of a midpoint.
  if (index % 3u == 1u) { blocked = withField(blocked, vec2f(), 0.0); }
#endif
  return reflectBlocked(change, state, blocked, normal, site);
}

// A triangle's bubble over its inradius. The cell's summary stands in for its average, and gather adds the bed's part.
fn bubbleDamping(own: u32, state: State) -> State {
#if ${design.isTriangles}
  let cell = cellOf(own);
  let origin = toBalanced(state);
  var sum = origin - ownSummary;
  let corners = cornersOf(cell);
  for (var side = 0u; side < sideCount(corners); side++) {
    let corner = corners.x + side;
    sum += (2.0 * (toBalanced(input[middleOf(corner)]) - origin) - (toBalanced(input[vertexOf(corner)]) - origin)) * (1.0 / 3.0);
  }
  return fromBalanced(sum * (perimeterOverArea(cell) / 10.0), state, 0.0);
#else
  return State();
#endif
}

#if ${design.isTransported}
// The field crosses a free boundary as at the edge's ends, with the energy that leaves the pressure alone.
fn followEnds(through: State, edge: Edge, middle: State) -> State {
  let along = outward(edge.normal);
  let excess = 0.5 * (electricField(input[edge.start]) + electricField(input[edge.end])) - dot(solenoidalField(through), along);
  return withField(through, solenoidalField(through) + excess * along, excess * dot(solenoidalField(middle), along));
}
#endif

fn boundaryFluxes(index: u32, point: u32, edge: Edge, site: vec3f) {
  let role = boundaryRole(3u * index + 1u, site.z);
  let isWall = role == WALL;
  let inner = averageAt(2u * edge.left + 1u);
  let beyond = choose(impose(inner, 3u * index + 1u, edge.normal, site, 1e18), input[point], role == FREE);
  let outer = choose(beyond, outerState(inner, 3u * index + 1u, site.z, edge.normal), isWall);
  var high = simpsonFlux(input[edge.start], input[point], input[edge.end], edge, site);
  if (isWall) { high = wallCrossing(high, 3u * index + 1u, edge.normal, site); }
#if ${design.isTransported}
  if (role == FREE) { high.flux = followEnds(high.flux, edge, input[point]); }
#endif
#if ${limiter !== 'none'}
  var low = rusanov(inner, outer, input[point], edge.normal, site);
  if (isWall) { low = wallCrossing(low, 3u * index + 1u, edge.normal, site); }
#endif
#if ${diffuses(design)}
  high = withDiffusion(high, edge, work[tables.middlePasses + index]);
#endif
#if ${diffuses(design) && limiter !== 'none'}
  let diffused = lowDiffusion(point, edge, site);
  low.flux += heldPart(diffused.flux, toDiffused(input[point]), 3u * index + 1u, edge.normal, site);
#endif
#if ${design.tracers !== undefined}
  high = boundCrossing(high, low, edge, input[point]);
#endif
#if ${storesLowFluxes(design)}
  storeCrossing(tables.boundaryFluxes + index, scaleCrossing(low, edge.size));
#endif
#if ${limiter === 'blend'}
  high = blendCrossings(point, edge, high, low, rusanovSpeedBetween(inner, outer, edge.normal, site)${diffuses(design) ? ' + diffused.speed' : ''}, site);
#endif
  storeCrossing(point - tables.firstMiddle, scaleCrossing(high, edge.size));
}

fn updateBoundaryPoint(thread: u32) {
  let index = thread >> 1u;
  let isMiddle = (thread & 1u) == 1u;
  let place = boundaryPointAt(thread);
  let point = place.point;
  let before = place.before;
  let after = place.after;
  let sites = place.sites;
  let state = input[point];
  let site = siteOf(point);
  if (isMiddle) { boundaryFluxes(index, point, after, site); }

#if ${diffuses(design)}
  diffusiveRate = work[tables.diffusiveRates + point];
#endif
#if ${design.isTriangles}
  ownSummary = summaryOf(cellOf(after.left));
#endif
  let roles = vec2u(boundaryRole(sites.x, site.z), boundaryRole(sites.y, site.z));
  let walls = roles == vec2u(WALL);
  let isSharp = dot(before.normal, after.normal) < CORNER_COSINE;
  let isSmoothWall = all(walls) && !isSharp;
  let isTip = all(walls) && isSharp && wedge(before.normal, after.normal) <= TIP_SINE;
  let isHeldCorner = isSharp && (keepsNormalField(sites.x, before.normal, site) || keepsNormalField(sites.y, after.normal, site));
  let isEnclosed = all(walls) && !isTip && !isHeldCorner && ${equation.size > 1};

  let ghost = before.size * before.normal + f32(!isMiddle) * after.size * after.normal;
  let inradius = 2.0 / perimeterOverArea(cellOf(after.left));
  let bubble = f32(isMiddle) * bubbleDamping(after.left, state);
  let sums = addGhost(gather(point, state), state, ghost, select(0.0, inradius, isEnclosed), sites.y, site);
  var residual = residualOf(state, sums.x, sums.y, sums.bed, site);
#if ${design.isAxisymmetric}
  // On the axis v/y is the slope of v.
  residual += select(radialMomentum(sums.y) * inverseDensity(state), 0.0, site.y > ON_AXIS) * spreading(state);
#endif
  let damping = sums.damping + bubble;
  var change = pointChange(point, state, residual, sums.jump * (1.0 / sums.weight) + damping, site);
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
  var result = settle(point, state, ${boundedChange(design, 'change')}, 0u);
  for (var side = 0u; side < select(2u, 1u, isMiddle); side++) {
    result = impose(result, sites[side], select(before.normal, after.normal, side == 1u), vec3f(site.xy, timeAt(stage.end)), stepOf(point) / inradius);
  }
#if ${diffuses(design)}
  result = holdPoint(result, place);
#endif
  output[point] = result;
}
`;
}
