import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** What `stageLoadsKernel` asks for: the flux that a stage has settled on, through a boundary edge. */
export function outflowFunctions({ limiter, isLayer }: Design): string {
  return wgsl`
fn isOwnFace(address: vec4i) -> bool { return true; }

fn outflowAt(address: vec4i) -> Outflow {
  let index = u32(address.x);
  let edge = edgeAt(index);
  let middle = input[tables.firstMiddle + index];
  var crossing = storedCrossing(index);
#if ${limiter === 'mood'}
  crossing = mixCrossings(crossing, storedCrossing(tables.boundaryFluxes + u32(address.y)), lowOrderOf(cellOf(edge.left)));
#endif
  var outward = crossing.flux * (1.0 / edge.size);
#if ${isLayer}
  // A layer's fluxes leave out the pressure at their midpoint.
  let site = siteOf(tables.firstMiddle + index);
  outward += flux(middle, edge.normal, site) - edgeFlux(middle, middle, edge.normal, site);
#endif
  return Outflow(outward, middle);
}
`;
}
