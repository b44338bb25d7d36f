import { coefficient, float, wgsl } from '../../../template.js';
import { sectorFunctions, soundFunctions } from './sector.wgsl.js';

/** The twins of `TrianglePoints`. Each defines `evolve(point, state) -> Evolved`. */

const common = wgsl`
${sectorFunctions}
// The states after half the step, and after all of it.
alias Evolved = array<State, 2>;

fn normalAt(site: u32) -> vec2f { return bitcast<vec2f>(links[site / 3u]); }
`;

export function soundEvolution(speed: number, hasBoundary: boolean): string {
  return wgsl`
${common}
${soundFunctions}

// The pressure change that mirror images give is really that of the outgoing wave, p + π/(2θ)·(v·n₁ + v·n₂).
// Each side adds v·n = 0 at a wall, or else gives the incoming wave p − v·n.
fn applyBoundary(mirrored: State, old: State, sites: vec2u, angle: f32, t: f32) -> State {
  let normals = mat2x2f(normalAt(sites.x), normalAt(sites.y));
  var isOpen = vec2f();
  var incoming = vec2f();
  for (var side = 0; side < 2; side++) {
    if (boundaryRole(sites[side], t) == WALL) { continue; }
    let outer = outerState(old, sites[side], t, normalAt(sites[side]));
    isOpen[side] = 1.0;
    incoming[side] = outer.x - dot(outer.yz, normalAt(sites[side]));
  }
  let share = ${float(Math.PI / 2)} / angle;
  let sum = normals[0] + normals[1];
  let excess = dot(old.yz, sum) + dot(isOpen, incoming - mirrored.x);
  let p = mirrored.x + share * excess / (1.0 + share * (isOpen.x + isOpen.y));

  // In a corner the two normal velocities settle the velocity. Elsewhere their mean does.
  let outward = isOpen * (p - incoming);
  let tangent = vec2f(-sum.y, sum.x);
  let sumSquared = max(dot(sum, sum), SLIT);
  let sine = determinant(normals);
  let inCorner = 0.5 * (outward.y - outward.x) * sine / max(sine * sine, SLIT);
  let along = select(dot(mirrored.yz, tangent) / sumSquared, inCorner, sumSquared < 2.0 + 2.0 * CORNER_COSINE);
  return State(p, (outward.x + outward.y) / sumSquared * sum + along * tangent, 0.0);
}

fn evolve(point: Point, state: State) -> Evolved {
  let isOnBoundary = ${hasBoundary} && point.sites.x != NONE;
  var terms = mat3x3f();
  var covered = 0.0;
  for (var entry = point.first; entry < point.end; entry++) {
    let link = links[entry];
    terms += soundTerms(placeSector(link.x), bitcast<f32>(link.y));
    covered += bitcast<f32>(link.y);
  }
  let scale = select(1.0, ${float(2 * Math.PI)} / covered, isOnBoundary);
  var evolved: Evolved;
  for (var level = 0; level < 2; level++) {
    let share = 0.5 * f32(level + 1);
    let radius = ${coefficient(speed)} * share * clock.dt;
    var value = state + State(terms * (scale * radius * vec3f(1.0, radius, radius * radius)), 0.0);
    if (isOnBoundary) { value = applyBoundary(value, state, point.sites, covered, timeAt(share)); }
    evolved[level] = value;
  }
  return evolved;
}`;
}

export function transportEvolution(hasBoundary: boolean): string {
  return wgsl`
${common}

// Of a point's two sites, the one through which the flow enters more steeply.
fn inflowSite(point: Point, offset: vec2f, t: f32) -> u32 {
  var chosen = NONE;
  var furthest = 0.0;
  for (var side = 0; side < 2 && point.sites.x != NONE; side++) {
    let beyond = dot(normalAt(point.sites[side]), offset);
    let slack = select(0.0, WALL_GRAZING * length(offset), boundaryRole(point.sites[side], t) == WALL);
    if (beyond > max(furthest, slack)) {
      chosen = point.sites[side];
      furthest = beyond;
    }
  }
  return chosen;
}

fn valueAfter(point: Point, state: State, share: f32) -> State {
  let foot = traceBack(point.place, timeAt(0.0), share * clock.dt);
  var chosen = 0u;
  var depth = -3e38;
  for (var entry = point.first; entry < point.end; entry++) {
    let slot = links[entry].x;
    let own = foot.offset * placeSector(slot).gradients;
    let ownDepth = select(min(own.x, own.y), -(own.x + own.y), (slot & 1u) == 1u);
    chosen = select(chosen, slot, ownDepth > depth);
    depth = max(depth, ownDepth);
  }
  let sector = placeSector(chosen);
  let at = foot.offset * sector.gradients;
#if ${hasBoundary}
  if (depth < -GRAZING * (abs(at.x) + abs(at.y))) {
    let site = inflowSite(point, foot.offset, timeAt(share));
    if (site != NONE) { return choose(outerState(state, site, timeAt(share), normalAt(site)), state, boundaryRole(site, timeAt(share)) == WALL); }
  }
#endif
  // A foot that lies just beyond a curved wall moves onto it.
  let inside = select(max(at, vec2f()), at + 0.5 * min(depth, 0.0), sector.isMidpoint);
  return foot.growth * sampleCubic(fitCubic(sector), inside.x, inside.y);
}

fn evolve(point: Point, state: State) -> Evolved {
  var evolved: Evolved;
  for (var level = 0; level < 2; level++) { evolved[level] = valueAfter(point, state, 0.5 * f32(level + 1)); }
  return evolved;
}`;
}
