import { wgsl } from '../../../template.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** What the threads of a kernel have to tell. `queue` takes a cell for MOOD's closer look. */
export type Tally = 'sensed' | 'limited' | 'rate' | 'queue' | 'energy';

/** How a thread's `tally` number joins its workgroup's, and how the result is reported. */
const NUMBERS = {
  sensed: { join: 'atomicAdd', report: (sum: string) => `reportSensed(${sum})` },
  limited: { join: 'atomicAdd', report: (sum: string) => `reportLimited(${sum})` },
  rate: { join: 'atomicMax', report: (bits: string) => `reportRate(bitcast<f32>(${bits}))` },
} as const;

/**
 * Threads fill in `tally`, and the kernel ends with `reportTallies`. With `isReduced` a workgroup touches each global atomic
 * once; a software driver would lose more by the barriers.
 */
export function tallyFunctions(tallies: readonly Tally[], isReduced: boolean): string {
  const numbers = Object.entries(NUMBERS).filter(([name]) => tallies.includes(name as Tally));
  const reports = (read: (name: string) => string): string =>
    numbers.map(([name, { report }]) => `if (${read(name)} != 0u) { ${report(read(name))}; }`).join('\n');
  const [queues, addsEnergy] = [tallies.includes('queue'), tallies.includes('energy')];
  const head = wgsl`
// The rate is held as its bits.
struct Tally { sensed: u32, limited: u32, rate: u32, isQueued: bool, cell: u32, energy: vec2f }
var<private> tally: Tally;
`;
  if (!isReduced || tallies.length === 0) {
    return wgsl`${head}
fn reportTallies(lane: u32) {
  ${reports((name) => `tally.${name}`)}
#if ${queues}
  if (tally.isQueued) { marks.words[tables.queue + atomicAdd(&marks.queued, 1u)] = tally.cell; }
#endif
#if ${addsEnergy}
  reportAddedEnergy(tally.energy);
#endif
}
`;
  }
  return wgsl`${head}
struct Joined { sensed: atomic<u32>, limited: atomic<u32>, rate: atomic<u32>, queued: atomic<u32>, heated: atomic<u32> }
var<workgroup> joined: Joined;
var<workgroup> queueStart: u32;
var<workgroup> energies: array<vec2f, ${WORKGROUP_SIZE}>;

fn reportTallies(lane: u32) {
  ${numbers.map(([name, { join }]) => `if (tally.${name} != 0u) { ${join}(&joined.${name}, tally.${name}); }`).join('\n')}
#if ${queues}
  var place = 0u;
  if (tally.isQueued) { place = atomicAdd(&joined.queued, 1u); }
#endif
#if ${addsEnergy}
  energies[lane] = tally.energy;
  if (any(tally.energy != vec2f())) { atomicStore(&joined.heated, 1u); }
#endif
  workgroupBarrier();
  if (lane == 0u) {
    ${reports((name) => `atomicLoad(&joined.${name})`)}
#if ${queues}
    let queued = atomicLoad(&joined.queued);
    if (queued != 0u) { queueStart = atomicAdd(&marks.queued, queued); }
#endif
#if ${addsEnergy}
    if (atomicLoad(&joined.heated) != 0u) {
      var sum = vec2f();
      for (var k = 0u; k < ${WORKGROUP_SIZE}u; k++) { sum += energies[k]; }
      reportAddedEnergy(sum);
    }
#endif
  }
#if ${queues}
  workgroupBarrier();
  if (tally.isQueued) { marks.words[tables.queue + queueStart + place] = tally.cell; }
#endif
}
`;
}
