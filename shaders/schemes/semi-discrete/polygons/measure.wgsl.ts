import { linearEntry } from '../../../entry.wgsl.js';
import { wgsl } from '../../../template.js';
import { WORKGROUP_SIZE } from './tables.wgsl.js';

/** Tests every unknown of a step's result and reports its speed. Further threads do so for the boundary data. */
export const measureKernel: string = wgsl`
${linearEntry(WORKGROUP_SIZE)}
  if (!isRunning() || thread >= tables.unknowns + tables.boundaryCount) { return; }
  let time = timeAt(stage.end);
  var unknown = thread;
  var state: State;
  if (thread < tables.unknowns) {
    state = states[thread];
    // Rounding to f32 can consume the internal energy of a state from the host.
    if (!isAdmissible(state)) {
      state = repair(state);
      states[thread] = state;
    }
  } else {
    let index = thread - tables.unknowns;
    if (!hasGivenState(3u * index + 1u, time)) { return; }
    unknown = tables.firstMiddle + links[tables.boundaryEdges + 2u * index];
    state = givenState(3u * index + 1u, time);
  }
  if (isAdmissible(state)) {
    reportRate(fastestSpeed(state, vec3f(placeOf(unknown), time)) * stiffness[unknown]);
  } else {
    vetoStep(state, placeOf(unknown));
  }
}
`;
