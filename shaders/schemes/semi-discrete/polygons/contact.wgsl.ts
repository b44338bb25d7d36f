import { contactFunctions } from '../../../numerics/limiting/contacts.wgsl.js';
import { wgsl } from '../../../template.js';
import type { Design } from './design.js';
import { outflowWeight } from './rings.wgsl.js';

/** The share of its third-order fluxes with which a cell keeps its density in range, if it is at a contact. */
export function contactFunction(design: Design): string {
  return wgsl`
${contactFunctions(design.equation.size)}

// What the first-order flux through a side adds to the density, and what third order adds to that.
fn densityGains(cell: u32, corner: u32) -> vec2f {
  let low = densityOf(lowCrossing(edgeOf(corner)).flux);
  let high = densityOf(storedCrossing(edgeOf(corner)).flux);
  return -stepOf(cell) * inverseArea(cell) * ${outflowWeight(design)} * vec2f(low, high - low);
}

fn shareAtContact(cell: u32) -> f32 {
  let corners = cornersOf(cell);
  var kink = 0.0;
  for (var corner = corners.x; corner < corners.y; corner++) {
    let jump = notedJumps(corner).x;
    if (isKinked(jump, densityOf(input[middleOf(corner)]))) { kink = max(kink, jump); }
  }
  if (kink == 0.0) { return 1.0; }
  let density = densityOf(input[cell]);
  var firstOrderDensity = density;
  var bounds = clearBounds();
  var extremes = vec2f(0.0);
  for (var corner = corners.x; corner < corners.y; corner++) {
    let point = vertexOf(corner);
    let entries = entriesOf(point);
    for (var entry = entries.x; entry < entries.y; entry++) { include(&bounds, input[cellOf(slotOf(entry) >> 1u)]); }
    let gains = densityGains(cell, corner);
    firstOrderDensity += gains.x;
    addCorrection(&bounds, gains.y);
    extremes = vec2f(min(extremes.x, gains.y), max(extremes.y, gains.y));
  }
  if (!isAtContact(bounds, density, kink > KINK_OF_RANGE * (bounds.greatest.x - bounds.least.x))) { return 1.0; }
  // The largest correction of each sign gets the smallest share.
  return min(contactShare(bounds, extremes.x, firstOrderDensity), contactShare(bounds, extremes.y, firstOrderDensity));
}
`;
}
