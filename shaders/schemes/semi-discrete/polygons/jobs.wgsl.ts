import { unroll, wgsl } from '../../../template.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';
import { tallyFunctions, type Tally } from './tallies.wgsl.js';

/** Work for so many threads. Jobs that do not depend on each other share a dispatch. */
export interface Job {
  /** Its `code` defines `fn name(thread: u32)`. */
  readonly name: string;
  /** Jobs of one kernel may have parts in common. */
  readonly code: string | readonly string[];
  /** The number of threads, in WGSL and for the mesh at hand. */
  readonly count: readonly [string, number];
  readonly tallies?: readonly Tally[];
  /**
   * Jobs with turns take so many workgroups each in every round. They then sweep the mesh together, and find each
   * other's states in the cache. They come after the others.
   */
  readonly turns?: number;
}

const groupsOf = ({ count }: Job): number => Math.ceil(count[1] / WORKGROUP_SIZE);
const turnsOf = (jobs: readonly Job[]): number => jobs.reduce((sum, { turns = 0 }) => sum + turns, 0);

export function threadsFor(jobs: readonly Job[]): number {
  const alone = jobs.reduce((sum, job) => sum + (job.turns ? 0 : groupsOf(job)), 0);
  const rounds = Math.max(...jobs.map((job) => (job.turns ? Math.ceil(groupsOf(job) / job.turns) : 0)));
  return WORKGROUP_SIZE * (alone + rounds * turnsOf(jobs));
}

/** A kernel in which each workgroup does one of the jobs. */
export function jobsKernel(jobs: readonly Job[], reducesTallies: boolean): string {
  const run = ({ name, count }: Job, group: string): string =>
    `let thread = ${WORKGROUP_SIZE}u * (${group}) + lane; if (thread < ${count[0]}) { ${name}(thread); }`;
  const round = turnsOf(jobs);
  const branch = (k: number): string => {
    const { turns, count } = jobs[k];
    if (!turns) {
      const groups = `(${count[0]} + ${WORKGROUP_SIZE - 1}u) / ${WORKGROUP_SIZE}u`;
      return `if (group < ${groups}) { ${run(jobs[k], 'group')} return; }\n  group -= ${groups};`;
    }
    const turn = `(group % ${round}u - ${turnsOf(jobs.slice(0, k))}u)`;
    return `if (${turn} < ${turns}u) { ${run(jobs[k], `group / ${round}u * ${turns}u + ${turn}`)} }`;
  };
  return wgsl`
${tallyFunctions(
  jobs.flatMap(({ tallies = [] }) => tallies),
  reducesTallies,
)}
${[...new Set(jobs.flatMap(({ code }) => code))].join('\n')}

fn doJob(workgroup: u32, lane: u32) {
  var group = workgroup;
  ${unroll(jobs.length, branch)}
}

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(workgroup_id) workgroup: vec3u, @builtin(num_workgroups) workgroups: vec3u, @builtin(local_invocation_index) lane: u32) {
  if (!isRunning()) { return; }
  doJob(workgroup.y * workgroups.x + workgroup.x, lane);
  reportTallies(lane);
}
`;
}
