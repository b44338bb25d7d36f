import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `DiffusiveTerms`. These read what its pass has stored, and give the flux of first order. */
export const diffusiveFluxFunctions: string = wgsl`
fn sharpnessAt(unknown: u32) -> f32 { return number(tables.sharpness + unknown); }

// Adds what diffuses through an edge: at its midpoint, its start and its end.
fn withDiffusion(crossing: Crossing, index: u32, edge: Edge) -> Crossing {
  let atEnd = select(tables.vertexPasses + edge.right, tables.arrivalPasses + edge.right - ON_BOUNDARY, edge.right >= ON_BOUNDARY);
  let passed = work[tables.middlePasses + index] + (work[tables.vertexPasses + edge.left] - work[atEnd]);
  return Crossing(crossing.flux + passed * (1.0 / edge.size), crossing.field);
}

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
fn massOf(slot: u32) -> f32 { return slotWeight(slot) / inverseArea(cellOf(slot >> 1u)); }
fn outflowAt(slot: u32) -> State { return work[tables.outflows + slot]; }
fn cellRateAt(slot: u32) -> State { return work[tables.diffusiveRates + cellOf(slot >> 1u)]; }

// The mean rate of a point's cells, the sum of their outflows, and the point's mass.
struct Received { rate: State, sent: State, mass: f32 }

// It also stores the resistive electric field of a vertex: the mean of what its cells' outflows of B imply.
fn receive(point: u32) -> Received {
  var sums: Received;
  var field = 0.0;
  let entries = entriesOf(point);
  for (var entry = entries.x; entry < entries.y; entry++) {
    let slot = slotOf(entry);
    let mass = massOf(slot);
    let outflow = outflowAt(slot);
    sums = Received(sums.rate + mass * cellRateAt(slot), sums.sent + outflow, sums.mass + mass);
#if ${isTransported}
    let normal = slotNormal(slot);
    field += mass * dot(solenoidalField(outflow), outward(normal)) / (simpson(slot) * dot(normal, normal));
#endif
  }
#if ${isTransported}
  if (point < tables.firstMiddle) { storeNumber(tables.resistiveFields + point - tables.cells, field / sums.mass); }
#endif
  return Received(sums.rate * (1.0 / sums.mass), sums.sent, sums.mass);
}

// What a slot's cell loses there, so that its share of the point changes at the point's rate.
fn lossAt(slot: u32, rate: State) -> State { return outflowAt(slot) + massOf(slot) * (cellRateAt(slot) - rate); }

// Goes round a vertex from a corner, into whose cell something flows. Each cell passes that on with its own loss.
fn passOn(first: u32, inflow: State, rate: State) {
  var passing = inflow;
  var corner = first;
  loop {
    passing += lossAt(2u * corner, rate);
    work[tables.vertexPasses + corner] = passing;
    let twin = twinOf(corner);
    if (twin >= ON_BOUNDARY) { break; }
    corner = nextCorner(twin);
    if (corner == first) { break; }
  }
}
`;

export const innerDiffusionFunction: string = wgsl`
fn diffuseAtInnerPoint(index: u32) {
  let point = tables.cells + index;
  if (isOnBoundary(point)) { return; }
  let received = receive(point);
  let rate = received.rate + received.sent * (1.0 / received.mass);
  work[tables.diffusiveRates + point] = rate;
  if (point >= tables.firstMiddle) {
    let edge = point - tables.firstMiddle;
    work[tables.middlePasses + edge] = lossAt(2u * edgeAt(edge).left + 1u, rate);
    return;
  }
  // The losses of the cells around a vertex fix its fluxes but for a circulation, which the midpoints supply.
  let entries = entriesOf(point);
  let first = slotOf(entries.x) >> 1u;
  var corner = first;
  var passing = State();
  var shortfall = State();
  for (var entry = entries.x; entry < entries.y; entry++) {
    passing += lossAt(2u * corner, rate);
    shortfall += 0.25 * outflowAt(2u * corner + 1u) - passing;
    corner = nextCorner(twinOf(corner));
  }
  passOn(first, shortfall * (1.0 / f32(entries.y - entries.x)), rate);
}
`;

export const boundaryDiffusionFunction: string = wgsl`
fn diffuseAtBoundaryPoint(thread: u32) {
  let place = boundaryPointAt(thread);
  let point = place.point;
  let site = siteOf(point);
  let values = toDiffused(input[point]);
  let received = receive(point);
  var rate = received.rate;
  if ((thread & 1u) == 1u) {
    let leaving = letThrough(received.sent, values, place.after, place.sites.y, 2.0 / 3.0, site);
    rate += (received.sent - leaving) * (1.0 / received.mass);
    work[tables.middlePasses + point - tables.firstMiddle] = lossAt(2u * place.after.left + 1u, rate);
  } else {
    var arriving = letThrough(0.25 * outflowAt(2u * place.before.left + 1u), values, place.before, place.sites.x, 1.0 / 6.0, site);
    var rest = received.sent - arriving;
    rest -= letThrough(0.25 * outflowAt(2u * place.after.left + 1u), values, place.after, place.sites.y, 1.0 / 6.0, site);
    // Two sides that hold the same variable get half each.
    for (var round = 0u; round < 3u; round++) {
      let normal = select(place.before.normal, place.after.normal, round == 1u);
      let taken = heldPart(select(1.0, 0.5, round == 0u) * rest, values, place.sites[round & 1u], normal, site);
      arriving += f32(round != 1u) * taken;
      rest -= taken;
    }
    rate += rest * (1.0 / received.mass);
    work[tables.arrivalPasses + place.sites.x / 3u] = -1.0 * arriving;
    passOn(nextCorner(place.before.left), -1.0 * arriving, rate);
  }
  // Waves bring in only a part of a given state. Diffusion draws a point towards all of it.
  let index = select(place.sites.x, place.sites.y, givesWholeState(place.sites.y, site.z));
  if (givesWholeState(index, site.z)) {
    rate += (DATA_PULL * sharpnessAt(point) * largestDiffusivity(values, site)) * (givenState(index, site.z) - input[point]);
  }
  work[tables.diffusiveRates + point] = rate;
}
`;
