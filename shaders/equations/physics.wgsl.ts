import { formulaFunctions } from '../expression/functions.wgsl.js';
import { unroll, wgsl } from '../template.js';
import { stateType } from './state.wgsl.js';

/** What a shader needs to know of an equation. */
export interface ShaderEquation {
  readonly size: number;
  readonly positiveCount: number;
  readonly wgsl?: string;
  readonly repair?: unknown;
  readonly senseFlow?: unknown;
}

/** The head of every kernel: the `State` type, the equation's functions, and the tests that follow from them. */
export function physics(equation: ShaderEquation): string {
  const forPositives = (test: (lane: string) => string): string =>
    unroll(equation.positiveCount, (k) => test('xyzw'[k]), '');
  return wgsl`
${stateType(equation.size)}
${formulaFunctions}
${equation.wgsl}
#if ${!equation.repair}
fn repair(state: State) -> State { return state; }
#endif

fn fastestSpeed(state: State, site: vec3f) -> f32 {
#if ${!!equation.senseFlow}
  let flow = senseFlow(state);
  return length(flow.yz) + sqrt(flow.w);
#else
  let half = sqrt(0.5);
  let axes = max(speed(state, vec2f(1.0, 0.0), site), speed(state, vec2f(0.0, 1.0), site));
  return max(axes, max(speed(state, vec2f(half, half), site), speed(state, vec2f(half, -half), site)));
#endif
}

fn isAdmissible(state: State) -> bool {
  let values = monitor(state);
  return isFinite(state)${forPositives((lane) => ` & (values.${lane} > 0.0)`)};
}

// Admissible by more than rounding noise.
fn isSafe(state: State) -> bool {
  let margins = monitor(state) - 4.0 * EPSILON * monitorScale(state);
  return isFinite(state)${forPositives((lane) => ` & (margins.${lane} > 0.0)`)};
}

struct Limited { state: State, kept: f32 }

// Moves a state towards an admissible anchor until each positive quantity keeps a share of the anchor's value.
fn limitTowards(state: State, anchor: State, share: f32) -> Limited {
  var limited = Limited(state, 1.0);
  let anchored = monitor(anchor);
  let floors = min(anchored, max(share * anchored, 16.0 * EPSILON * monitorScale(anchor)));
  var values = monitor(state);
  if (false${forPositives((lane) => ` | (values.${lane} < floors.${lane})`)}) {
    ${forPositives(
      (lane) => `
    if (values.${lane} < floors.${lane}) {
      let theta = (anchored.${lane} - floors.${lane}) / (anchored.${lane} - values.${lane});
      limited = Limited(anchor + theta * (limited.state - anchor), theta * limited.kept);
      values = monitor(limited.state);
    }`,
    )}
    if (!isAdmissible(limited.state)) { limited = Limited(anchor, 0.0); }
  }
  return limited;
}
`;
}
