import { unroll, wgsl } from '../../template.js';

/** The twins of src/numerics/limiting/admissibility.ts. */
export function admissibilityFunctions(positiveCount: number): string {
  const forPositives = (test: (lane: string) => string): string => unroll(positiveCount, (k) => test('xyzw'[k]), '');
  return wgsl`
// Which of the monitored quantities must stay positive.
const IS_POSITIVE = vec4u(0u, 1u, 2u, 3u) < vec4u(${positiveCount}u);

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
