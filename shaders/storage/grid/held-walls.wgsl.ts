import { wgsl } from '../../template.js';
import { ghostList } from './ghosts.wgsl.js';

/** The twins of `HELD` and `heldShift`. */
export const heldBits: string = wgsl`
const HELD_FLOW = 1u;
const HELD_TEMPERATURE = 2u;
const TIED = 4u;
const HELD_CORNER = 0xf00u;

fn heldShift(kind: i32, axis: i32) -> u32 { return 8u + 2u * u32(select(kind, axis, kind == CORNER)); }
`;

/** The twin of `holdWalls`, with one thread per ghost of a list. The points of a slot share a word, hence the atomics. */
export const holdKernel = (entry: string): string => wgsl`
${ghostList}
${heldBits}

fn isOnWall(rule: u32, t: f32) -> bool { return (rule & ON) != 0u && boundaryRole(siteOfRule(rule), t) == WALL; }

fn hold(ghost: Ghost, rules: vec2u, axis: i32, t: f32) {
  if ((rules.x & ON) == 0u) { return; }
  let site = siteOfRule(rules.x);
  let normal = vec2f(vec2i(1 - axis, axis));
  let isTied = isOnWall(rules.x, t) && isTiedAt(nodes[ghost.source], normal);
  nodes[ghost.node] = heldOrPinned(nodes[ghost.node], site, t, normal, isOnWall(rules.y, t));
  let held = select(0u, HELD_FLOW, isTied || holdsFlow(site, t)) | select(0u, HELD_TEMPERATURE, holdsTemperature(site, t));
  let slots = patches[0].slots;
  let at = SOLIDS * slots + i32(ghost.node) % slots;
  let shift = heldShift(i32(ghost.node) / slots, axis);
  atomicAnd(&words[at], ~(3u << shift));
  atomicOr(&words[at], held << shift);
}

${entry}
  if (!isRunning() || thread >= ghosts.count) { return; }
  let ghost = ghosts.list[thread];
  let rules = vec2u(ghost.ruleX, ghost.ruleY);
  if (((rules.x | rules.y) & (BEYOND | ON)) != ON) { return; }
  for (var axis = 0; axis < 2; axis++) { hold(ghost, select(rules, rules.yx, axis == 1), axis, timeAt(stage.end)); }
}
`;
