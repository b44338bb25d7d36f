import { tracerBoundFunctions } from '../../../numerics/limiting/tracer-bounds.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';

/** The twins of `Tracers`. */
export function tracerFunctions({ tracers, source, isAxisymmetric }: Design): string {
  if (!tracers) return '';
  return wgsl`
${tracerBoundFunctions(tracers, 'tables.tracers', source !== undefined)}

fn reachOf(corner: u32) -> f32 {
  let cell = cellOf(corner);
  var reach = 1.0 / (perimeterOverArea(cell) * stepOf(cell));
#if ${isAxisymmetric}
  // A ring has less to spare while it widens, and through a side that is large for it.
  reach *= (1.0 - stepOf(cell) * max(radialVelocity(input[cell]), 0.0) / placeOf(cell).y) / max(ringWeight(corner), 1.0);
#endif
  return reach;
}

// Each side may drain a cell by its share of the perimeter. On a boundary the midpoint stands for the cell beyond.
fn boundCrossing(high: Crossing, low: Crossing, edge: Edge, middle: State) -> Crossing {
  let isOuter = edge.right >= ON_BOUNDARY;
  let own = input[cellOf(edge.left)];
  let right = select(edge.right, edge.left, isOuter);
  let beyond = choose(input[cellOf(right)], middle, isOuter);
  let spare = vec2f(spareMass(own, edge.normal, reachOf(edge.left)), spareMass(beyond, -edge.normal, reachOf(right)));
  let mixed = mixCrossings(high, low, 1.0 - massShare(massOf(high.flux), massOf(low.flux), spare));
  return Crossing(boundFlux(mixed.flux, own, beyond, spare), mixed.field);
}

fn boundChange(point: u32, state: State, change: State) -> State {
  return boundPoint(change, state, ${source ? 'stepOf(point) * source(state, siteOf(point))' : 'State()'});
}
`;
}

/** The WGSL for the change of `point`, whose value is `state`, with its tracers in bounds. */
export const boundedChange = ({ tracers }: Design, change: string): string =>
  tracers ? `boundChange(point, state, ${change})` : change;
