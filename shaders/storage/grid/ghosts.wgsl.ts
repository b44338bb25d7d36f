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

fn kindOf(rule: u32, t: f32) -> u32 {
  if ((rule & (BEYOND | ON)) != 0u) { return boundaryKind(rule >> 4u, t); }
  return select(WALL, PERIODIC, rule == 0u);
}

fn applyRule(inner: State, rule: u32, kind: u32, axis: vec2f, t: f32) -> State {
  let isOn = (rule & ON) != 0u;
  if (kind == WALL) {
    let image = mirror(inner, axis);
    return choose(image, 0.5 * (inner + image), isOn);
  }
  if (isOn || kind < INFLOW) { return inner; }
  let site = rule >> 4u;
  var given = State();
  for (var sample = 0u; sample < select(1u, 4u, (rule & AVERAGED) != 0u); sample++) {
    given += (boundaryState(site + sample, t) - given) * (1.0 / f32(sample + 1u));
  }
  if (kind == INFLOW) { return given; }
  return farfieldState(inner, given, select(-axis, axis, (rule & UPPER) != 0u), boundaryPlace(site, t));
}

${entry}
  if (!isRunning() || thread >= ghosts.count) { return; }
  let ghost = ghosts.list[thread];
  if ((ghost.ruleX | ghost.ruleY) == 0u) {
    nodes[ghost.node] = ${sources}[ghost.source];
    return;
  }
  let t = timeAt(stage.end);
  let rules = vec2u(ghost.ruleX, ghost.ruleY);
  let kinds = vec2u(kindOf(rules.x, t), kindOf(rules.y, t));
  let isMirrored = (kinds == vec2u(WALL)) & ((rules & vec2u(BEYOND)) != vec2u(0u));
  let shifts = select(vec2i(0), vec2i(ghost.shiftX, ghost.shiftY), isMirrored);
  let alongX = applyRule(${sources}[ghost.source + shifts.x + shifts.y], rules.x, kinds.x, X, t);
  nodes[ghost.node] = applyRule(alongX, rules.y, kinds.y, Y, t);
}
`;
}
