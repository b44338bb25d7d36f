import type { CellLayout } from '../../../src/storage/grid/layout.js';
import { wgsl } from '../../template.js';

/** The twins of `GhostList` and `GHOST_RULE`. */
export const ghostList: string = wgsl`struct Ghost { node: u32, source: i32, shiftX: i32, ruleX: u32, shiftY: i32, ruleY: u32 }
struct Ghosts { count: u32, list: array<Ghost> }

const BEYOND = 1u;
const ON = 2u;
const UPPER = 4u;
const AVERAGED = 8u;

fn siteOfRule(rule: u32) -> u32 { return rule >> 4u; }
`;

/**
 * The twin of `ReferenceGhosts`, with one thread per ghost of a list. `note` may define the twin of a `GhostNote`:
 * `noteGhost(number: u32, ghost: Ghost, copied: i32, roles: vec2u, t: f32)`.
 */
export function ghostKernel(entry: string, { outside }: CellLayout, note = ''): string {
  return wgsl`
${ghostList}
fn roleBeyond(rule: u32, t: f32) -> u32 {
  if ((rule & BEYOND) == 0u) { return PERIODIC; }
  return boundaryRole(siteOfRule(rule), t);
}

fn applyRule(inner: State, mirrored: i32, rule: u32, axis: vec2f, t: f32) -> State {
  if (rule == 0u) { return inner; }
  let site = siteOfRule(rule);
  let normal = select(-axis, axis, (rule & UPPER) != 0u);
  if ((rule & (BEYOND | ON)) == 0u) { return mirror(inner, normal); }
#if ${outside === 'ghostState'}
  let given = ghostState(inner, site, t, normal, select(1u, 4u, (rule & AVERAGED) != 0u));
  let outer = continueGhost(given, nodes[mirrored], site, t, normal);
#else
  let outer = outerState(inner, site, t, normal);
#endif
  if ((rule & BEYOND) != 0u) { return outer; }
  return choose(inner, 0.5 * (inner + outer), boundaryRole(site, t) == WALL);
}

${note}

${entry}
  if (!isRunning() || thread >= ghosts.count) { return; }
  let ghost = ghosts.list[thread];
  if ((ghost.ruleX | ghost.ruleY) == 0u) {
    nodes[ghost.node] = nodes[ghost.source];
    return;
  }
  let t = timeAt(stage.end);
  let roles = vec2u(roleBeyond(ghost.ruleX, t), roleBeyond(ghost.ruleY, t));
  let copied = ghost.source + select(0, ghost.shiftX, roles.x == WALL) + select(0, ghost.shiftY, roles.y == WALL);
  let beyondX = applyRule(nodes[copied], copied + ghost.shiftX, ghost.ruleX, X, t);
  nodes[ghost.node] = applyRule(beyondX, copied + ghost.shiftY, ghost.ruleY, Y, t);
#if ${note !== ''}
  noteGhost(thread, ghost, copied, roles, t);
#endif
}
`;
}

/** The twin of `exchangeHalos`, with one thread per node of a halo. */
export function haloKernel(entry: string): string {
  return wgsl`
struct Run { source: u32, destination: u32 }
struct Halo { runCount: u32, runLength: u32, runs: array<Run> }

${entry}
  let run = thread / halo.runLength;
  if (!isRunning() || run >= halo.runCount) { return; }
  let along = thread - run * halo.runLength;
  nodes[halo.runs[run].destination + along] = sender[halo.runs[run].source + along];
}
`;
}
