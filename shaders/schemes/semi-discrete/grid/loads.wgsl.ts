import type { Design } from '../../../../src/schemes/semi-discrete/grid/design.js';
import { wgsl } from '../../../template.js';

/** What `stageLoadsKernel` asks for. It follows `stagePrelude`, and repeats the flux that a stage has settled on. */
export function outflowFunctions({ limiter, diffused }: Design): string {
  const diffusive = diffused.length > 0 ? ' + diffusiveEdgeFlux(cell + max(outward, vec2i(0)), side >> 1u)' : '';
  return wgsl`
fn isOwnFace(address: vec4i) -> bool { return address.x == ownBlock; }

fn outflowAt(address: vec4i) -> Outflow {
  usePatch(patches[address.y >> 2u]);
  let side = address.y & 3;
  let cell = address.zw;
  let slot = slotOf(cell);
  let sign = 2 * (side & 1) - 1;
  let outward = sign * vec2i(1 - (side >> 1u), side >> 1u);
  let edges = withWalls(edgesOf(cell, trustsAt(slot)), cell, cellNodes(cell), solidsAt(slot));
  var sides = array(edges.west, edges.east, edges.south, edges.north);
#if ${limiter === 'none'}
  let weight = 1.0;
#else
  let weight = agreedWeights(markAt(slot, 0, 0), vec4u(markAt(slot, outward.x, outward.y))).edges[side];
#endif
  let middle = node(WEST + (side >> 1u), slot, max(outward.x, 0), max(outward.y, 0));
  return Outflow(f32(sign) * (sides[side].low.flux + weighted(sides[side].excess, weight)${diffusive}), middle);
}
`;
}
