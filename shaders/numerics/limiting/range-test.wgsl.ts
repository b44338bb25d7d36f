import { wgsl } from '../../template.js';

/** The twins of src/numerics/limiting/range-test.ts, for the four monitored quantities at once. */
export const rangeTestFunctions: string = wgsl`
struct Range { least: vec4f, greatest: vec4f }

fn widened(range: Range, values: vec4f) -> Range { return Range(min(range.least, values), max(range.greatest, values)); }

fn isWithin(values: vec4f, range: Range) -> vec4<bool> { return (values >= range.least) & (values <= range.greatest); }

fn slackOf(relaxation: f32, plateau: f32, range: Range, level: vec4f) -> vec4f {
  return max(relaxation * (range.greatest - range.least), plateau * level);
}

fn isSmoothExtremum(curvatures: Range, ratio: f32, flat: vec4f) -> vec4<bool> {
  return (curvatures.least >= ratio * curvatures.greatest) | (curvatures.greatest <= ratio * curvatures.least)
    | (max(curvatures.greatest, -curvatures.least) <= flat);
}
`;
