import { coefficient, wgsl } from '../template.js';

/** What every equation with a bed defines, for the schemes that balance its force. */
export function waterWgsl(g: number): string {
  return wgsl`
const GRAVITY = ${coefficient(g)};

fn surfaceTilt(held: f32, bedSlope: f32) -> f32 {
  let share = clamp(held * sign(bedSlope), 0.0, abs(bedSlope)) / max(abs(bedSlope), 1e-30);
  return min(share * (1.0 + 8.0 * share), 1.0);
}
`;
}
