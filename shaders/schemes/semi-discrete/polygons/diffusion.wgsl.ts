import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `DiffusiveTerms`. These read what its passes have stored, and give the flux of first order. */
export const diffusiveFluxFunctions = ({ isAxisymmetric }: Design): string => wgsl`
fn sharpnessAt(unknown: u32) -> f32 { return number(tables.sharpness + unknown); }
fn slotMass(slot: u32) -> f32 { return slotWeight(slot) / inverseArea(cellOf(slot >> 1u)); }
fn stillLoss(slot: u32) -> State { return work[tables.losses + slot]; }

// That of the point at hand, which pointChange adds.
var<private> diffusiveRate: State;

// Sets the rate of an inner edge's midpoint, and returns what passes there.
fn diffuseAtMiddle(edge: Edge) -> State {
  let left = stillLoss(2u * edge.left + 1u);
  let mass = slotMass(2u * edge.left + 1u);
  diffusiveRate = (left + stillLoss(2u * edge.right + 1u)) * (1.0 / (mass + slotMass(2u * edge.right + 1u)));
  return left - mass * diffusiveRate;
}

// Adds what diffuses through an edge: at its midpoint, and at its start and its end.
fn withDiffusion(crossing: Crossing, edge: Edge, atMiddle: State) -> Crossing {
  let atEnd = select(tables.vertexPasses + edge.right, tables.arrivalPasses + edge.right - ON_BOUNDARY, edge.right >= ON_BOUNDARY);
#if ${isAxisymmetric}
  // The ends of a ring's edge weigh as their radii.
  let radii = vec2f(placeOf(edge.start).y, placeOf(edge.end).y);
  let weights = radii / max(0.5 * (radii.x + radii.y), ON_AXIS);
  let passed = atMiddle + (weights.x * work[tables.vertexPasses + edge.left] - weights.y * work[atEnd]);
#else
  let passed = atMiddle + (work[tables.vertexPasses + edge.left] - work[atEnd]);
#endif
  return Crossing(crossing.flux + passed * (1.0 / edge.size), crossing.field);
}

#if ${isAxisymmetric}
fn ringRateAt(point: u32) -> State {
  var sum = State();
  var mass = 0.0;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    sum += slotMass(slotOf(entry)) * work[tables.ringRates + slotOf(entry)];
    mass += slotMass(slotOf(entry));
  }
  return sum * (1.0 / mass);
}
#endif

struct LowDiffusion { flux: State, speed: f32 }

// Between two averages, or an average and a boundary's midpoint. A wave of that speed would limit the step alike.
fn lowDiffusion(point: u32, edge: Edge, site: vec3f) -> LowDiffusion {
  let isOuter = edge.right >= ON_BOUNDARY;
  let twin = select(edge.right, edge.left, isOuter);
  let left = toDiffused(input[cellOf(edge.left)]);
  let right = toDiffused(input[select(cellOf(twin), point, isOuter)]);
  let nearness = 1.0 / dot(offsetOf(edge.left) - f32(!isOuter) * offsetOf(twin), edge.normal);
  let slope = nearness * (right - left);
  return LowDiffusion(
    diffusiveFlux(choose(0.5 * (left + right), right, isOuter), edge.normal.x * slope, edge.normal.y * slope, edge.normal, site),
    DIFFUSIVE_SPEED * nearness * max(largestDiffusivity(left, site), largestDiffusivity(right, site)));
}
`;

/** What both jobs of the pass share. */
export const diffusivePointFunctions = ({ isTransported }: Design): string => wgsl`
fn cellRateAt(slot: u32) -> State { return work[tables.diffusiveRates + cellOf(slot >> 1u)]; }
fn outflowOf(slot: u32) -> State { return stillLoss(slot) - slotMass(slot) * cellRateAt(slot); }

// The mean of what the outflows of B imply.
fn storeResistiveField(vertex: u32) {
#if ${isTransported}
  var sums = vec2f();
  let entries = entriesOf(vertex);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let normal = slotNormal(slot);
    sums += slotMass(slot) * vec2f(dot(solenoidalField(outflowOf(slot)), outward(normal)) / (simpson(slot) * dot(normal, normal)), 1.0);
  }
  storeNumber(tables.resistiveFields + vertex - tables.cells, sums.x / sums.y);
#endif
}

// Goes round a vertex from a corner, into whose cell something flows. Each cell passes that on with its own loss.
fn passOn(first: u32, inflow: State, rate: State) {
  var passing = inflow;
  var corner = first;
  loop {
    passing += stillLoss(2u * corner) - slotMass(2u * corner) * rate;
    work[tables.vertexPasses + corner] = passing;
    let twin = twinOf(corner);
    if (twin >= ON_BOUNDARY) { break; }
    corner = nextCorner(twin);
    if (corner == first) { break; }
  }
}
`;

/** The losses of the cells around a vertex fix its fluxes but for a circulation, which the midpoints supply. */
export const vertexDiffusionFunction: string = wgsl`
fn diffuseAtVertex(index: u32) {
  let vertex = tables.cells + index;
  if (isOnBoundary(vertex)) { return; }
  let entries = entriesOf(vertex);
  let first = slotOf(entries.x) >> 1u;
  var corner = first;
  var loss = State();
  var mass = 0.0;
  var shortfall = State();
  var massSums = 0.0;
  for (var entry = entries.x; entry < entries.y; entry++) {
    loss += stillLoss(2u * corner);
    mass += slotMass(2u * corner);
    shortfall += 0.25 * stillLoss(2u * corner + 1u) - loss;
    massSums += mass;
    corner = nextCorner(twinOf(corner));
  }
  let rate = loss * (1.0 / mass);
  work[tables.diffusiveRates + vertex] = rate;
  passOn(first, (shortfall + massSums * rate) * (1.0 / f32(entries.y - entries.x)), rate);
  storeResistiveField(vertex);
}
`;

export const boundaryDiffusionFunction: string = wgsl`
fn diffuseAtBoundaryPoint(thread: u32) {
  let place = boundaryPointAt(thread);
  let point = place.point;
  let site = siteOf(point);
  let values = toDiffused(input[point]);
  var rate = State();
  var sent = State();
  var mass = 0.0;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    rate += slotMass(slot) * cellRateAt(slot);
    sent += outflowOf(slot);
    mass += slotMass(slot);
  }
  rate *= 1.0 / mass;
  if ((thread & 1u) == 1u) {
    let leaving = letThrough(sent, values, place.after, place.sites.y, 2.0 / 3.0, site);
    rate += (sent - leaving) * (1.0 / mass);
    work[tables.middlePasses + (thread >> 1u)] = leaving;
  } else {
    var arriving = letThrough(0.25 * outflowOf(2u * place.before.left + 1u), values, place.before, place.sites.x, 1.0 / 6.0, site);
    var rest = sent - arriving;
    rest -= letThrough(0.25 * outflowOf(2u * place.after.left + 1u), values, place.after, place.sites.y, 1.0 / 6.0, site);
    // Two sides that hold the same variable get half each.
    for (var round = 0u; round < 3u; round++) {
      let normal = select(place.before.normal, place.after.normal, round == 1u);
      let taken = heldPart(select(1.0, 0.5, round == 0u) * rest, values, place.sites[round & 1u], normal, site);
      arriving += f32(round != 1u) * taken;
      rest -= taken;
    }
    rate += rest * (1.0 / mass);
    work[tables.arrivalPasses + place.sites.x / 3u] = -1.0 * arriving;
    passOn(nextCorner(place.before.left), -1.0 * arriving, rate);
    storeResistiveField(point);
  }
  // Waves bring in only a part of a given state. Diffusion draws a point towards all of it.
  let index = select(place.sites.x, place.sites.y, givesWholeState(place.sites.y, site.z));
  if (givesWholeState(index, site.z)) {
    rate += (DATA_PULL * sharpnessAt(point) * largestDiffusivity(values, site)) * (givenState(index, site.z) - input[point]);
  }
  work[tables.diffusiveRates + point] = rate;
}
`;
