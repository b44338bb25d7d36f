import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wallSlopeFunctions } from '../../../numerics/boundaries/wall-slope.wgsl.js';
import { wgsl } from '../../../template.js';

/** The upwind difference of the flux across a point: Duan et al. (2024), equations (22) and (23). */
function upwindDifference(splitting: Design['splitting']): string {
  if (splitting === 'llf') {
    return wgsl`
  return llfDifference(sampleOf(line.farBack, normal, farBack), sampleOf(line.back, normal, back), sampleOf(own, normal, site),
    sampleOf(line.ahead, normal, ahead), sampleOf(line.farAhead, normal, farAhead));`;
  }
  if (splitting === 'jacobian') {
    return wgsl`
  let behind = (line.farBack - own) - 4.0 * (line.back - own);
  return upwindProduct(own, behind, 4.0 * (line.ahead - own) - (line.farAhead - own), normal, site);`;
  }
  return wgsl`
  let onward = forwardFlux(own, normal, site);
  let backward = forwardFlux(own, -normal, site);
  return ((forwardFlux(line.farBack, normal, farBack) - onward) - 4.0 * (forwardFlux(line.back, normal, back) - onward))
    + ((forwardFlux(line.farAhead, -normal, farAhead) - backward) - 4.0 * (forwardFlux(line.ahead, -normal, ahead) - backward));`;
}

/** What a forward-Euler stage adds to a point value, at third and at first order. */
export function pointFunctions(design: Design): string {
  const ifDiffusing = (code: string): string => (design.diffused.length > 0 ? code : '');
  return wgsl`
// The nodes one and two half cells from a point. Along a midpoint's own edge there are only the two corners.
struct Line { farBack: State, back: State, ahead: State, farAhead: State, isAlongEdge: bool }
// By axis, a tilt is how far the images in a wall are tilted, with the sign of its outward normal.
struct Stencil { own: State, x: Line, y: Line, site: vec3f, tilts: vec2f${ifDiffusing(', index: u32')} }

// Nodes inside an obstacle give way to the mirror images of those opposite.
fn reflected(line: Line, own: State, normal: vec2f, isSolid: vec2<bool>) -> Line {
#if ${design.hasObstacles}
  let isTied = holdsGas(own, normal);
  if (isSolid.x) { return Line(imageInWall(line.farAhead, normal, isTied), imageInWall(line.ahead, normal, isTied), line.ahead, line.farAhead, false); }
  if (isSolid.y) { return Line(line.farBack, line.back, imageInWall(line.back, normal, isTied), imageInWall(line.farBack, normal, isTied), false); }
#endif
  return line;
}

fn along(back: State, ahead: State) -> Line { return Line(back, back, ahead, ahead, true); }

// The cells that bury the half lines behind and ahead of a point, in x and in y; none along its own edge.
fn solidHalves(kind: i32, solids: u32) -> vec4<bool> {
  let corner = vec4u(SOLID_WEST | SOLID_SOUTH_WEST, SOLID_OWN | SOLID_SOUTH, SOLID_SOUTH | SOLID_SOUTH_WEST, SOLID_OWN | SOLID_WEST);
  let midpoint = select(vec4u(0u, 0u, SOLID_SOUTH, SOLID_OWN), vec4u(SOLID_WEST, SOLID_OWN, 0u, 0u), kind == WEST);
  let cells = select(midpoint, corner, kind == CORNER);
  return (cells != vec4u(0u)) & ((vec4u(solids) & cells) == cells);
}

// The same for the boundaries of the domain, at a slot's corner.
fn boundaryHalves(cell: vec2i) -> vec4<bool> {
  let isOnSide = cell.xxyy == vec4i(0, ownPatch.cells.x, 0, ownPatch.cells.y);
  return isOnSide & ((vec4u(ownPatch.boundarySides) & vec4u(1u, 2u, 4u, 8u)) != vec4u(0u));
}

fn stencilOf(kind: i32, cell: vec2i, own: State, x: Line, y: Line, solids: u32) -> Stencil {
  let solid = solidHalves(kind, solids);
  return Stencil(own, reflected(x, own, X, solid.xy), reflected(y, own, Y, solid.zw), siteOf(cell, nodeOffset(kind)), vec2f(0.0)${ifDiffusing(', indexOf(kind, slotOf(cell), 0, 0)')});
}

#if ${design.tiltsImages}
${wallSlopeFunctions}

struct TiltedLine { line: Line, tilt: f32 }

// Only a wall makes the two ends of a line each other's images.
fn tilted(line: Line, own: State, normal: vec2f, isOutside: vec2<bool>) -> TiltedLine {
  if (line.isAlongEdge || !any(isOutside) || !isSame(imageInWall(line.farBack, normal, isTiedAt(own, normal)), line.farAhead)) { return TiltedLine(line, 0.0); }
  if (isOutside.x) {
    let images = tiltImages(line.back, line.farBack, own, line.ahead, line.farAhead, normal);
    return TiltedLine(Line(images.far, images.near, line.ahead, line.farAhead, false), -images.share);
  }
  let images = tiltImages(line.ahead, line.farAhead, own, line.back, line.farBack, normal);
  return TiltedLine(Line(line.farBack, line.back, images.near, images.far, false), images.share);
}
#endif

// At third order the images in a wall may continue a slope.
fn highStencil(kind: i32, cell: vec2i, own: State, x: Line, y: Line, solids: u32) -> Stencil {
  var point = stencilOf(kind, cell, own, x, y, solids);
#if ${design.tiltsImages}
  let isOutside = solidHalves(kind, solids) | boundaryHalves(cell);
  let inX = tilted(point.x, own, X, isOutside.xy);
  let inY = tilted(point.y, own, Y, isOutside.zw);
  point = Stencil(own, inX.line, inY.line, point.site, vec2f(inX.tilt, inY.tilt)${ifDiffusing(', point.index')});
#endif
#if ${design.riverSides !== 0}
  point.x = continueRiver(point.x, point, 0, boundaryHalves(cell).xy);
  point.y = continueRiver(point.y, point, 1, boundaryHalves(cell).zw);
#endif
  return point;
}

fn cornerStencil(cell: vec2i, own: Nodes, west: Nodes, south: Nodes, solids: u32) -> Stencil {
  let x = Line(west.sw, west.s, own.s, own.se, false);
  return highStencil(CORNER, cell, own.sw, x, Line(south.sw, south.w, own.w, own.nw, false), solids);
}

fn westStencil(cell: vec2i, own: Nodes, west: Nodes, solids: u32) -> Stencil {
  return highStencil(WEST, cell, own.w, Line(west.w, west.centre, own.centre, own.e, false), along(own.sw, own.nw), solids);
}

fn southStencil(cell: vec2i, own: Nodes, south: Nodes, solids: u32) -> Stencil {
  return highStencil(SOUTH, cell, own.s, along(own.sw, own.se), Line(south.s, south.centre, own.centre, own.n, false), solids);
}

// First order needs only the ends of each line.
fn lowLine(kind: i32, slot: i32, step: vec2i, isAlongEdge: bool) -> Line {
  let ofEnds = select(kind, CORNER, isAlongEdge);
  let behind = select(-step, vec2i(0), isAlongEdge);
  let back = node(ofEnds, slot, behind.x, behind.y);
  let ahead = node(ofEnds, slot, step.x, step.y);
  return Line(back, back, ahead, ahead, isAlongEdge);
}

fn lowStencil(kind: i32, cell: vec2i, slot: i32, solids: u32) -> Stencil {
  let x = lowLine(kind, slot, vec2i(1, 0), kind == SOUTH);
  return stencilOf(kind, cell, node(kind, slot, 0, 0), x, lowLine(kind, slot, vec2i(0, 1), kind == WEST), solids);
}

// A node's flux and speed along one axis.
struct Sample { state: State, flux: State, speed: f32 }

fn sampleOf(state: State, normal: vec2f, site: vec3f) -> Sample { return Sample(state, flux(state, normal, site), speed(state, normal, site)); }

fn llfDifference(farBack: Sample, back: Sample, own: Sample, ahead: Sample, farAhead: Sample) -> State {
  let alpha = max(max(max(back.speed, ahead.speed), own.speed), max(farBack.speed, farAhead.speed));
  let roughness = ((farBack.state - own.state) + (farAhead.state - own.state)) - 4.0 * ((back.state - own.state) + (ahead.state - own.state));
  return 2.0 * (ahead.flux - back.flux) + 0.5 * (alpha * roughness - (farAhead.flux - farBack.flux));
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
  return change${design.hasSource ? ' + ownStep() * source(point.own, point.site)' : ''};
}

// The differences of the flux across a point.
struct Differences { inX: State, inY: State }

fn differencesAt(point: Stencil) -> Differences {
  return Differences(fluxDifference(point.own, point.x, X, point.site), fluxDifference(point.own, point.y, Y, point.site));
}

fn highPointChange(point: Stencil, differences: Differences) -> State {
  let field = vec2f(fieldDifference(point.x, X), fieldDifference(point.y, Y));
  var change = transport(point.own, differences.inX, differences.inY, field)${ifDiffusing(' + diffusedChange(point.index)')};
#if ${design.addsFluxDivergence}
  change -= ownStep() * fluxDivergence(point.own, point.site);
#endif
#if ${design.bounds === 'global'}
  change = clamp(change, roles.lowest - point.own, roles.highest - point.own);
#elif ${design.bounds === 'local'}
  let gaps = vec4f(point.x.farBack, point.x.farAhead, point.y.farBack, point.y.farAhead) - point.own;
  change = clamp(change, min(min(min(gaps.x, gaps.y), min(gaps.z, gaps.w)), 0.0), max(max(max(gaps.x, gaps.y), max(gaps.z, gaps.w)), 0.0));
#endif
#if ${design.hasBed}
  change = balancePoint(change, point);
#endif
#if ${design.isAxisymmetric}
  change -= widening(point, true) * spreading(point.own);
#endif
  change = withSource(change, point);
#if ${design.tiltsImages}
  if (point.tilts.x != 0.0) { change = addWallWave(change, point.own, X, point.site, point.tilts.x); }
  if (point.tilts.y != 0.0) { change = addWallWave(change, point.own, Y, point.site, point.tilts.y); }
#endif
#if ${design.tracers !== undefined}
  change = boundPoint(change, point.own, withSource(State(), point));
#endif
  return change;
}

// Equations (39) to (41).
fn lowDifference(own: State, line: Line, normal: vec2f, site: vec3f) -> State {
  let reach = select(0.5, 0.25, line.isAlongEdge) * normal;
  let ahead = lowFlux(own, line.farAhead, normal, shifted(site, reach));
  let back = lowFlux(line.farBack, own, normal, shifted(site, -reach));
  return ahead.flux - back.flux${design.hasBed ? ' - onlyForce((levelledPressure(own, ahead.field) - levelledPressure(own, back.field)) * normal)' : ''};
}

fn lowPointChange(point: Stencil) -> State {
  let field = 0.5 * vec2f(normalField(point.x.farAhead - point.x.farBack, X), normalField(point.y.farAhead - point.y.farBack, Y));
  return withSource(transport(point.own, lowDifference(point.own, point.x, X, point.site),
    lowDifference(point.own, point.y, Y, point.site), field), point)${ifDiffusing(' + diffusedChange(point.index)')}${design.isAxisymmetric ? ' - widening(point, false) * spreading(point.own)' : ''};
}

fn pointNeedsHelp(own: State, change: State) -> bool {
  let isUnsafe = !(isFinite(own + change) & hasMargin(own + change));
#if ${design.limiter === 'blend'}
  return isUnsafe | any(IS_POSITIVE & (monitor(own + change) < POINT_DROP * monitor(own)));
#else
  return isUnsafe;
#endif
}
`;
}
