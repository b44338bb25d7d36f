import { component } from '../../equations/state.wgsl.js';
import { wgsl } from '../../template.js';

/** The twins of src/numerics/limiting/contacts.ts. */
export function contactFunctions(size: number): string {
  return wgsl`
// The least and the greatest hold the density, then the pressure.
struct ContactBounds { least: vec2f, greatest: vec2f, gain: f32, loss: f32, largest: f32 }

fn densityOf(state: State) -> f32 { return ${component(size, 'state', 0)}; }

fn clearBounds() -> ContactBounds { return ContactBounds(vec2f(3e38), vec2f(0.0), 0.0, 0.0, 0.0); }

fn includeValues(bounds: ptr<function, ContactBounds>, values: vec2f) {
  (*bounds).least = min((*bounds).least, values);
  (*bounds).greatest = max((*bounds).greatest, values);
}

fn include(bounds: ptr<function, ContactBounds>, state: State) { includeValues(bounds, vec2f(densityOf(state), senseFlow(state).x)); }

fn addCorrection(bounds: ptr<function, ContactBounds>, correction: f32) {
  (*bounds).gain += max(correction, 0.0);
  (*bounds).loss += max(-correction, 0.0);
  (*bounds).largest = max((*bounds).largest, abs(correction));
}

fn isAtContact(bounds: ContactBounds, density: f32, isRough: bool) -> bool {
  let range = bounds.greatest - bounds.least;
  let isStray = bounds.largest > max(STRAY_OF_DENSITY * density, STRAY_OF_RANGE * range.x);
  let variation = (range.x + bounds.largest) / bounds.greatest.x;
  return (isRough | isStray) & (range.y < CONTACT_PRESSURE * variation * bounds.greatest.y);
}

fn contactShare(bounds: ContactBounds, correction: f32, firstOrderDensity: f32) -> f32 {
  let size = abs(correction);
  let room = select(firstOrderDensity - bounds.least.x, bounds.greatest.x - firstOrderDensity, correction > 0.0)
    / max(select(bounds.loss, bounds.gain, correction > 0.0), 1e-30);
  let negligible = NEGLIGIBLE_CORRECTION * min(bounds.greatest.x - bounds.least.x, bounds.least.x);
  return select(1.0, min(max(room, negligible / max(size, 1e-30)), 1.0), size > negligible);
}
`;
}
