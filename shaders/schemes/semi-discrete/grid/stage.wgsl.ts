import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { aroundStructure } from '../../../numerics/limiting/averages.wgsl.js';
import { moodFunctions } from '../../../numerics/limiting/mood.wgsl.js';
import { proposalFunctions } from '../../../numerics/limiting/proposal.wgsl.js';
import { sensorFunctions } from '../../../numerics/limiting/shock-sensor.wgsl.js';
import { speedCapFunctions } from '../../../numerics/limiting/speed-cap.wgsl.js';
import { tracerBoundFunctions } from '../../../numerics/limiting/tracer-bounds.wgsl.js';
import { wgsl } from '../../../template.js';
import { averageFunctions } from './averages.wgsl.js';
import { bedFunctions } from './bed.wgsl.js';
import { blendFunctions } from './blend.wgsl.js';
import { combineFunctions } from './combine.wgsl.js';
import { markFunctions } from './marks.wgsl.js';
import { nodeFunctions } from './nodes.wgsl.js';
import { pointFunctions } from './points.wgsl.js';
import { gridRingFunctions } from './rings.wgsl.js';
import { transportFunctions } from './transport.wgsl.js';

/** Everything that the kernels of a stage call. They get their states from `startNode` and `inputNode`. */
export function stageFunctions(design: Design, hasResiduals: boolean): string {
  const { tracers } = design;
  const limiters = { mood: moodFunctions, blend: blendFunctions, none: (): string => '' };
  return wgsl`
struct Roles { startResiduals: i32, inputResiduals: i32, outputResiduals: i32, level: f32, lowest: f32, highest: f32${tracers ? `, tracers: array<vec4f, ${tracers.count}>` : ''} }
// The cells of each patch of a block, how many those are, and the rows that a thread climbs.
struct Launch { cells: vec2i, patches: i32, rows: i32 }
${aroundStructure(design.sensor > 0 || design.hasContacts)}
${proposalFunctions}
${speedCapFunctions(design.capsSpeeds)}
${tracers ? tracerBoundFunctions(tracers, 'roles.tracers', design.hasSource) : ''}${nodeFunctions(design)}
${pointFunctions(design)}${gridRingFunctions(design)}${bedFunctions(design)}
${sensorFunctions(design)}
${averageFunctions(design)}
${limiters[design.limiter](design)}
${combineFunctions(design, hasResiduals)}
${transportFunctions(design)}
${markFunctions}
`;
}
