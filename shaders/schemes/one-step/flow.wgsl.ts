import type { EmittedFlow } from '../../../src/schemes/one-step/flow.js';
import { wgsl } from '../../template.js';

/** The twin of `Flow`. */
export function flowFunctions({ statements, results, isUniform, isSolenoidal }: EmittedFlow): string {
  return wgsl`
// The velocity and its divergence.
fn flowAt(site: vec3f) -> vec3f {
  ${statements}
  return vec3f(${results.join(', ')});
}

struct Foot { offset: vec2f, growth: f32 }

fn traceBack(place: vec2f, start: f32, span: f32) -> Foot {
#if ${isUniform}
  let change = -span * flowAt(vec3f());
#else
  var change = vec3f();
  var flow = vec3f();
  for (var k = 0; k < 4; k++) {
    let back = span * 0.5 * f32((k + 1) >> 1u);
    flow = flowAt(vec3f(place - back * flow.xy, start + span - back));
    change -= span / select(3.0, 6.0, k % 3 == 0) * flow;
  }
#endif
#if ${isSolenoidal}
  return Foot(change.xy, 1.0);
#else
  return Foot(change.xy, exp(change.z));
#endif
}
`;
}
