import { emitWgsl, SITE_INPUTS } from '../../../src/expression/emit-wgsl.js';
import type { Formula } from '../../../src/expression/formula.js';
import { isSolenoidal, isUniform } from '../../../src/schemes/one-step/flow.js';
import { wgsl } from '../../template.js';

/** The twin of `Flow`. `cellSize` is a WGSL expression, which only a flow from differences reads. */
export function flowFunctions(formulas: readonly Formula[], cellSize = 'vec2f()'): string {
  const inputs = new Map([...SITE_INPUTS, ['dx', `${cellSize}.x`], ['dy', `${cellSize}.y`]]);
  const { statements, results } = emitWgsl(formulas, inputs);
  return wgsl`
// The velocity and its divergence.
fn flowAt(site: vec3f) -> vec3f {
  ${statements}
  return vec3f(${results.join(', ')});
}

struct Foot { offset: vec2f, growth: f32 }

fn traceBack(place: vec2f, start: f32, span: f32) -> Foot {
#if ${isUniform(formulas)}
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
  return Foot(change.xy, ${isSolenoidal(formulas) ? '1.0' : 'exp(change.z)'});
}
`;
}
