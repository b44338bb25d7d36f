import { wgsl } from '../../template.js';

/** The most words in a run, which one workgroup copies. */
export const LONGEST_RUN = 1024;
const THREADS = 64;

/** Copies runs of words. A run is its first word in `source`, that in `sink`, and its length. Spare ones have none. */
export const copyRunsKernel: string = wgsl`
@compute @workgroup_size(${THREADS})
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(num_workgroups) workgroups: vec3u, @builtin(local_invocation_index) thread: u32) {
  let run = runs[workgroup.y * workgroups.x + workgroup.x];
  for (var word = thread; word < run.z; word += ${THREADS}u) { sink[run.y + word] = source[run.x + word]; }
}
`;
