import type { Design } from '../../../src/schemes/third-order/design.js';
import { float, wgsl } from '../../template.js';

/** The upwind difference of the flux across a point: Duan et al. (2024), equations (22) and (23). */
function upwindDifference(splitting: Design['splitting']): string {
  if (splitting === 'llf') {
    return wgsl`
  let alpha = max(max(max(speed(line.back, normal, back), speed(line.ahead, normal, ahead)), speed(own, normal, site)),
    max(speed(line.farBack, normal, farBack), speed(line.farAhead, normal, farAhead)));
  let near = flux(line.ahead, normal, ahead) - flux(line.back, normal, back);
  let far = flux(line.farAhead, normal, farAhead) - flux(line.farBack, normal, farBack);
  let roughness = ((line.farBack - own) + (line.farAhead - own)) - 4.0 * ((line.back - own) + (line.ahead - own));
  return 2.0 * near + 0.5 * (alpha * roughness - far);`;
  }
  if (splitting === 'jacobian') {
    return wgsl`
  let speeds = waveSpeeds(own, normal, site);
  return scaleWaves(own, (line.farBack - own) - 4.0 * (line.back - own), normal, max(speeds, vec4f()))
    + scaleWaves(own, 4.0 * (line.ahead - own) - (line.farAhead - own), normal, min(speeds, vec4f()));`;
  }
  return wgsl`
  let onward = forwardFlux(own, normal, site);
  let backward = forwardFlux(own, -normal, site);
  return ((forwardFlux(line.farBack, normal, farBack) - onward) - 4.0 * (forwardFlux(line.back, normal, back) - onward))
    + ((forwardFlux(line.farAhead, -normal, farAhead) - backward) - 4.0 * (forwardFlux(line.ahead, -normal, ahead) - backward));`;
}

/** What a forward-Euler stage adds to a point value, at third and at first order. */
export function pointFunctions(design: Design): string {
  return wgsl`
// The nodes one and two half cells from a point. Along a midpoint's own edge there are only the two corners.
struct Line { farBack: State, back: State, ahead: State, farAhead: State, isAlongEdge: bool }
struct Stencil { own: State, x: Line, y: Line, site: vec3f }

// Nodes inside an obstacle give way to the mirror images of those opposite.
fn across(farBack: State, back: State, ahead: State, farAhead: State, normal: vec2f, solidBack: bool, solidAhead: bool) -> Line {
#if ${design.hasObstacles}
  if (solidBack) { return Line(mirror(farAhead, normal), mirror(ahead, normal), ahead, farAhead, false); }
  if (solidAhead) { return Line(farBack, back, mirror(back, normal), mirror(farBack, normal), false); }
#endif
  return Line(farBack, back, ahead, farAhead, false);
}

fn along(back: State, ahead: State) -> Line { return Line(back, back, ahead, ahead, true); }

fn cornerStencil(cell: vec2i, own: Nodes, west: Nodes, south: Nodes, solids: u32) -> Stencil {
  let x = across(west.sw, west.s, own.s, own.se, X,
    allSolid(solids, SOLID_WEST | SOLID_SOUTH_WEST), allSolid(solids, SOLID_OWN | SOLID_SOUTH));
  let y = across(south.sw, south.w, own.w, own.nw, Y,
    allSolid(solids, SOLID_SOUTH | SOLID_SOUTH_WEST), allSolid(solids, SOLID_OWN | SOLID_WEST));
  return Stencil(own.sw, x, y, siteOf(cell, vec2f(0.0)));
}

fn westStencil(cell: vec2i, own: Nodes, west: Nodes, south: Nodes, solids: u32) -> Stencil {
  let x = across(west.w, west.centre, own.centre, own.e, X, allSolid(solids, SOLID_WEST), allSolid(solids, SOLID_OWN));
  return Stencil(own.w, x, along(own.sw, own.nw), siteOf(cell, 0.5 * Y));
}

fn southStencil(cell: vec2i, own: Nodes, west: Nodes, south: Nodes, solids: u32) -> Stencil {
  let y = across(south.s, south.centre, own.centre, own.n, Y, allSolid(solids, SOLID_SOUTH), allSolid(solids, SOLID_OWN));
  return Stencil(own.s, along(own.sw, own.se), y, siteOf(cell, 0.5 * X));
}

fn fluxDifference(own: State, line: Line, normal: vec2f, site: vec3f) -> State {
  let back = shifted(site, -0.5 * normal);
  let ahead = shifted(site, 0.5 * normal);
  if (line.isAlongEdge) {
#if ${design.splitting === 'jacobian'}
    return scaleWaves(own, line.ahead - line.back, normal, waveSpeeds(own, normal, site));
#else
    return flux(line.ahead, normal, ahead) - flux(line.back, normal, back);
#endif
  }
  let farBack = shifted(site, -normal);
  let farAhead = shifted(site, normal);
  ${upwindDifference(design.splitting)}
}

fn fieldDifference(line: Line, normal: vec2f) -> f32 {
  let near = normalField(line.ahead, normal) - normalField(line.back, normal);
  let far = normalField(line.farAhead, normal) - normalField(line.farBack, normal);
  return select(2.0 * near - 0.5 * far, near, line.isAlongEdge);
}

// The differences are those across the point in x and in y, of the flux and of the normal field.
fn transport(own: State, inX: State, inY: State, field: vec2f) -> State {
  let ratio = stepOverSize();
  var change = -ratio.x * inX - ratio.y * inY;
#if ${design.divergenceOnPoints}
  change -= dot(ratio, field) * divergenceSource(own);
#endif
  return change;
}

fn withSource(change: State, point: Stencil) -> State {
  return change${design.hasSource ? ' + clock.dt * source(point.own, point.site)' : ''};
}

fn highPointChange(point: Stencil) -> State {
  let field = vec2f(fieldDifference(point.x, X), fieldDifference(point.y, Y));
  var change = transport(point.own, fluxDifference(point.own, point.x, X, point.site),
    fluxDifference(point.own, point.y, Y, point.site), field);
#if ${design.addsFluxDivergence}
  change -= clock.dt * fluxDivergence(point.own, point.site);
#endif
#if ${design.bounds === 'global'}
  change = clamp(change, roles.lowest - point.own, roles.highest - point.own);
#elif ${design.bounds === 'local'}
  let gaps = vec4f(point.x.farBack, point.x.farAhead, point.y.farBack, point.y.farAhead) - point.own;
  change = clamp(change, min(min(min(gaps.x, gaps.y), min(gaps.z, gaps.w)), 0.0), max(max(max(gaps.x, gaps.y), max(gaps.z, gaps.w)), 0.0));
#endif
  return withSource(change, point);
}

// Equations (39) to (41).
fn lowDifference(own: State, line: Line, normal: vec2f, site: vec3f) -> State {
  let reach = select(0.5, 0.25, line.isAlongEdge) * normal;
  return lowFlux(own, line.farAhead, normal, shifted(site, reach)).flux - lowFlux(line.farBack, own, normal, shifted(site, -reach)).flux;
}

fn lowPointChange(point: Stencil) -> State {
  let field = 0.5 * vec2f(normalField(point.x.farAhead - point.x.farBack, X), normalField(point.y.farAhead - point.y.farBack, Y));
  return withSource(transport(point.own, lowDifference(point.own, point.x, X, point.site),
    lowDifference(point.own, point.y, Y, point.site), field), point);
}

fn pointNeedsHelp(own: State, change: State) -> bool {
#if ${design.limiter === 'blend'}
  let drops = monitor(own + change) < ${float(design.tolerances.pointDrop)} * monitor(own);
  return !isSafe(own + change) | any(drops & IS_POSITIVE);
#else
  return !isSafe(own + change);
#endif
}
`;
}
