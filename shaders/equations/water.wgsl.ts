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

/** The WGSL for the first four components of a state of water, whatever else that carries. */
export const waterOf = ({ size }: { size: number }, state: string): string => (size > 4 ? `${state}[0]` : state);

/** The WGSL for a state that has only a momentum. */
export const forceOn = ({ size }: { size: number }, force: string): string =>
  size > 4
    ? `State(vec4f(0.0, ${force}, 0.0)${', vec4f()'.repeat(Math.ceil(size / 4) - 1)})`
    : `State(0.0, ${force}, 0.0)`;
