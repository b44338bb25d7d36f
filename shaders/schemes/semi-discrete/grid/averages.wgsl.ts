import { SIMPSON } from '../../../../src/math/quadrature.js';
import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { float, unroll, wgsl } from '../../../template.js';

const NODE_NAMES = ['sw', 's', 'se', 'w', 'centre', 'e', 'nw', 'n', 'ne'];

/** The 3×3 Simpson sum over a cell, of a term at the node with a name, a column and a row. */
function cellSum(term: (name: string, column: number, row: number) => string): string {
  const weighted = (k: number): string => {
    const [column, row] = [k % 3, Math.floor(k / 3)];
    return `${float(SIMPSON.weights[column] * SIMPSON.weights[row])} * ${term(NODE_NAMES[k], column, row)}`;
  };
  return unroll(9, weighted, '\n    + ');
}

/** Duan et al. (2025), equation (6), less the part that the edges carry. */
const divergenceRemainder = wgsl`
fn fieldSlopes(first: State, middle: State, last: State, normal: vec2f) -> vec3f {
  let bend = normalField((first - middle) + (last - middle), normal);
  return normalField(last - first, normal) + vec3f(-2.0, 0.0, 2.0) * bend;
}

fn divergenceRemainder(c: Nodes) -> State {
  let ratio = stepOverSize();
  let rows = ratio.x * mat3x3f(fieldSlopes(c.sw, c.s, c.se, X), fieldSlopes(c.w, c.centre, c.e, X), fieldSlopes(c.nw, c.n, c.ne, X));
  let columns = ratio.y * mat3x3f(fieldSlopes(c.sw, c.w, c.nw, Y), fieldSlopes(c.s, c.centre, c.n, Y), fieldSlopes(c.se, c.e, c.ne, Y));
  let mean = divergenceSource(c.average);
  return ${cellSum((name, i, j) => `(rows[${j}][${i}] + columns[${i}][${j}]) * (mean - divergenceSource(c.${name}))`)};
}
`;

/** What a forward-Euler stage adds to a cell average, in the parts that limiters weigh. */
export function averageFunctions(design: Design): string {
  const { hasLowFluxes, hasObstacles, divergenceOnAverages, hasSource } = design;
  return wgsl`
// A flux at first order, and what the third order adds. Where nothing is limited, "low" is the third-order flux itself.
struct Edge { low: LowFlux, excess: State, excessField: f32 }

fn simpson(first: State, middle: State, last: State) -> State {
  return middle + (1.0 / 6.0) * ((first - middle) + (last - middle));
}

fn splitEdge(high: State, field: f32, before: State, after: State, normal: vec2f, site: vec3f, trust: f32) -> Edge {
#if ${hasLowFluxes}
  let low = lowFlux(before, after, normal, site);
  return Edge(low, trust * (high - low.flux), trust * (field - low.field));
#else
  return Edge(LowFlux(high, 0.0, State(), field), State(), 0.0);
#endif
}

fn openEdge(first: State, middle: State, last: State, before: State, after: State, normal: vec2f, site: vec3f, trust: f32) -> Edge {
  let half = 0.5 * normal.yx;
  let high = simpson(flux(first, normal, shifted(site, -half)), flux(middle, normal, site), flux(last, normal, shifted(site, half)));
  return splitEdge(high, normalField(simpson(first, middle, last), normal), before, after, normal, site, trust);
}

#if ${hasObstacles}
// Section 3.3: the nodes half a cell inside meet their mirror images. The normal points into the obstacle.
fn wallEdge(first: State, middle: State, last: State, average: State, outward: vec2f, site: vec3f) -> Edge {
  let high = simpson(lowFlux(first, mirror(first, outward), outward, site).flux,
    lowFlux(middle, mirror(middle, outward), outward, site).flux, lowFlux(last, mirror(last, outward), outward, site).flux);
  var edge = splitEdge(high, 0.0, average, mirror(average, outward), outward, site, 1.0);
  let orientation = outward.x + outward.y;
  edge.low.flux *= orientation;
  edge.excess *= orientation;
  return edge;
}
#endif

${divergenceOnAverages ? divergenceRemainder : ''}

fn edgeTrust(a: Around) -> vec4f { return trust(a, min(ownPatch.cellSize.x, ownPatch.cellSize.y) / ownPatch.cellSize); }

fn balanceOf(cell: vec2i, c: Nodes, a: Around, solids: u32) -> Proposal {
  let trusts = edgeTrust(a);
  let site = siteOf(cell, vec2f(0.5));
  var west = openEdge(c.sw, c.w, c.nw, a.w, a.own, X, siteOf(cell, vec2f(0.0, 0.5)), trusts.x);
  var east = openEdge(c.se, c.e, c.ne, a.own, a.e, X, siteOf(cell, vec2f(1.0, 0.5)), trusts.y);
  var south = openEdge(c.sw, c.s, c.se, a.s, a.own, Y, siteOf(cell, vec2f(0.5, 0.0)), trusts.z);
  var north = openEdge(c.nw, c.n, c.ne, a.own, a.n, Y, siteOf(cell, vec2f(0.5, 1.0)), trusts.w);
#if ${hasObstacles && design.tiltsImages}
  // Under a force the pressure half a cell away is not the wall's, so there the wall's own points serve.
  if (allSolid(solids, SOLID_WEST)) { west = wallEdge(c.sw, c.w, c.nw, a.own, -X, site); }
  if (allSolid(solids, SOLID_EAST)) { east = wallEdge(c.se, c.e, c.ne, a.own, X, site); }
  if (allSolid(solids, SOLID_SOUTH)) { south = wallEdge(c.sw, c.s, c.se, a.own, -Y, site); }
  if (allSolid(solids, SOLID_NORTH)) { north = wallEdge(c.nw, c.n, c.ne, a.own, Y, site); }
#elif ${hasObstacles}
  if (allSolid(solids, SOLID_WEST)) { west = wallEdge(c.s, c.centre, c.n, a.own, -X, site); }
  if (allSolid(solids, SOLID_EAST)) { east = wallEdge(c.s, c.centre, c.n, a.own, X, site); }
  if (allSolid(solids, SOLID_SOUTH)) { south = wallEdge(c.w, c.centre, c.e, a.own, -Y, site); }
  if (allSolid(solids, SOLID_NORTH)) { north = wallEdge(c.w, c.centre, c.e, a.own, Y, site); }
#endif
  let ratio = stepOverSize();
  var balance = Proposal(
    ratio.x * (west.low.flux - east.low.flux) + ratio.y * (south.low.flux - north.low.flux),
    ratio.x * west.excess, -ratio.x * east.excess, ratio.y * south.excess, -ratio.y * north.excess, State(),
    array(west.low.middle, east.low.middle, south.low.middle, north.low.middle),
    ratio.xxyy * vec4f(west.low.speed, east.low.speed, south.low.speed, north.low.speed),
    min(min(trusts.x, trusts.y), min(trusts.z, trusts.w)));
#if ${divergenceOnAverages}
  // The source follows the field through each edge, so it changes order with that edge's flux.
  let carried = divergenceSource(a.own);
  balance.low += dot(ratio, vec2f(west.low.field - east.low.field, south.low.field - north.low.field)) * carried;
  balance.west += (ratio.x * west.excessField) * carried;
  balance.east -= (ratio.x * east.excessField) * carried;
  balance.south += (ratio.y * south.excessField) * carried;
  balance.north -= (ratio.y * north.excessField) * carried;
  balance.interior = balance.trust * divergenceRemainder(c);
#endif
#if ${hasSource}
  let plain = source(a.own, site);
  balance.low += clock.dt * plain;
  balance.interior += clock.dt * (${cellSum((name, i, j) => `(source(c.${name}, siteOf(cell, vec2f(${i / 2}, ${j / 2}))) - plain)`)});
#endif
  return balance;
}

fn highChange(b: Proposal) -> State {
  return b.low${hasLowFluxes ? ' + ((b.west + b.east) + (b.south + b.north))' : ''}${hasSource || divergenceOnAverages ? ' + b.interior' : ''};
}
`;
}
