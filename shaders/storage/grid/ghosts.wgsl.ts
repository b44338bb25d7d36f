import { wgsl } from '../../template.js';

/** One thread per ghost of src/storage/grid/ghosts.ts. It reads `sources` and writes `nodes`, which may be one. */
export function ghostKernel(entry: string, sources: string): string {
  return wgsl`
struct Ghost { node: u32, source: i32, shiftX: i32, ruleX: u32, shiftY: i32, ruleY: u32 }
struct Ghosts { count: u32, list: array<Ghost> }

const BEYOND = 1u;
const ON = 2u;
const UPPER = 4u;
const AVERAGED = 8u;

fn isMirrored(rule: u32, t: f32) -> bool { return (rule & BEYOND) != 0u && boundaryRole(rule >> 4u, t) == WALL; }

fn applyRule(inner: State, rule: u32, axis: vec2f, t: f32) -> State {
  if (rule == 0u) { return inner; }
  let site = rule >> 4u;
  let normal = select(-axis, axis, (rule & UPPER) != 0u);
  if ((rule & (BEYOND | ON)) == 0u) { return mirror(inner, normal); }
  let outer = ghostState(inner, site, t, normal, select(1u, 4u, (rule & AVERAGED) != 0u));
  if ((rule & BEYOND) != 0u) { return outer; }
  return choose(inner, 0.5 * (inner + outer), boundaryRole(site, t) == WALL);
}

${entry}
  if (!isRunning() || thread >= ghosts.count) { return; }
  let ghost = ghosts.list[thread];
  if ((ghost.ruleX | ghost.ruleY) == 0u) {
    nodes[ghost.node] = ${sources}[ghost.source];
    return;
  }
  let t = timeAt(stage.end);
  let shift = select(0, ghost.shiftX, isMirrored(ghost.ruleX, t)) + select(0, ghost.shiftY, isMirrored(ghost.ruleY, t));
  nodes[ghost.node] = applyRule(applyRule(${sources}[ghost.source + shift], ghost.ruleX, X, t), ghost.ruleY, Y, t);
}
`;
}
