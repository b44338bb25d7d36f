import type { Equation } from '../../../../src/equations/equation.js';
import type { Phase } from '../../../../src/schemes/one-step/triangles/tables.js';
import { linearEntry } from '../../../entry.wgsl.js';
import { stepFunctions } from '../../../numerics/time/clock.wgsl.js';
import { coefficient, wgsl } from '../../../template.js';
import { flowFunctions } from '../flow.wgsl.js';
import { soundEvolution, transportEvolution } from './points.wgsl.js';

export const WORKGROUP_SIZE = 64;

export interface TriangleDesign {
  readonly equation: Equation;
  readonly hasBoundary: boolean;
  /** The shared prelude, and the constants of this scheme. */
  readonly prelude: string;
  /** The functions of the boundary table. */
  readonly boundaryWgsl: string;
}

/** The layout that src/schemes/one-step/triangles/gpu.ts packs. */
function storage({ equation, prelude }: TriangleDesign): string {
  return wgsl`
${prelude}
${stepFunctions(equation.size)}
struct Counts { cells: u32, firstMiddle: u32, unknowns: u32, rate: f32 }
// See src/storage/polygons/corners.ts.
struct Corner { point: u32, twiceEdge: u32, offset: vec2f }
// 'links' holds the boundary normals, and then a slot and an angle for each sector of each point.
struct Point { first: u32, end: u32, sites: vec2u, place: vec2f }`;
}

/**
 * A point hands on one mean over the step, from which its flux along any normal follows: the mean state where the
 * physics is uniform, and the mean of velocity times q for a scalar.
 */
function meanFunctions({ size }: Equation, phase: Phase): string {
  return wgsl`
${phase.flow ? flowFunctions(phase.emitted) : ''}
#if ${size === 1}
alias Mean = vec2f;
fn meanOf(state: State, site: vec3f) -> Mean { return state * flowAt(site).xy; }
fn crossing(mean: Mean, normal: vec2f) -> State { return dot(mean, normal); }
#else
alias Mean = State;
fn meanOf(state: State, site: vec3f) -> Mean { return state; }
fn crossing(mean: Mean, normal: vec2f) -> State {
  return ${phase.flow ? 'dot(flowAt(vec3f()).xy, normal) * mean' : `${coefficient(phase.speed)} * State(dot(mean.yz, normal), mean.x * normal, 0.0)`};
}
#endif`;
}

export function pointsKernel(design: TriangleDesign, phase: Phase): string {
  const { equation, hasBoundary, boundaryWgsl } = design;
  return wgsl`
${storage(design)}
${boundaryWgsl}
${meanFunctions(equation, phase)}
${phase.flow ? transportEvolution(hasBoundary) : soundEvolution(phase.speed, hasBoundary)}
${linearEntry(WORKGROUP_SIZE)}
  let unknown = counts.cells + thread;
  if (!isRunning() || unknown >= counts.unknowns) { return; }
  let point = points[thread];
  let state = states[unknown];
  let evolved = evolve(point, state);
  results[unknown] = evolved[1];
  let middle = meanOf(evolved[0], vec3f(point.place, timeAt(0.5)));
  let start = meanOf(state, vec3f(point.place, timeAt(0.0)));
  let end = meanOf(evolved[1], vec3f(point.place, timeAt(1.0)));
  means[thread] = middle + (1.0 / 6.0) * (start - middle + (end - middle));
}`;
}

/** Eymann and Roe, (17) and (18). */
export function averagesKernel(design: TriangleDesign, phase: Phase): string {
  const { equation, hasBoundary, boundaryWgsl } = design;
  return wgsl`
${storage(design)}
${boundaryWgsl}
${meanFunctions(equation, phase)}
${linearEntry(WORKGROUP_SIZE)}
  if (!isRunning() || thread >= counts.cells) { return; }
  let first = corners[3u * thread];
  // Differences from one point keep a uniform state exact, although rounded normals do not add up to zero.
  let base = means[first.point - counts.cells];
  var start = first;
  var atStart = Mean();
  var outflow = State();
  var twiceArea = 0.0;
  for (var k = 1u; k <= 3u; k++) {
    let end = corners[3u * thread + k % 3u];
    let atEnd = means[end.point - counts.cells] - base;
    let middle = counts.firstMiddle - counts.cells + (start.twiceEdge >> 1u);
    let mean = (1.0 / 6.0) * (atStart + atEnd + 4.0 * (means[middle] - base));
    let normal = vec2f(end.offset.y - start.offset.y, start.offset.x - end.offset.x);
    outflow += crossing(mean, normal);
#if ${hasBoundary}
    let site = points[middle].sites.x;
    if (site != NONE && boundaryRole(site, timeAt(0.0)) == WALL) {
      // Only pressure acts across a wall.
      outflow -= crossing(base + mean, normal)${phase.flow ? '' : ' * State(1.0, 0.0, 0.0, 0.0)'};
    }
#endif
    twiceArea += dot(start.offset, normal);
    start = end;
    atStart = atEnd;
  }
  let average = states[thread] - (2.0 * clock.dt / twiceArea) * outflow;
  results[thread] = average;
  if (!isAdmissible(average)) { vetoStep(average, points[first.point - counts.cells].place); }
}`;
}

/** The problems are linear, so the host knows the rate. */
export function rateKernel(design: TriangleDesign): string {
  return wgsl`
${storage(design)}
@compute @workgroup_size(1)
fn main() {
  if (isRunning()) { reportRate(counts.rate); }
}`;
}
