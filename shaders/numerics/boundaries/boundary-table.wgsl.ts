import { makeState } from '../../equations/state.wgsl.js';
import { wgsl } from '../../template.js';

interface Body {
  readonly statements: string;
  readonly results: readonly string[];
}

/** A record is 0, a kind and a state; or the number of a body and that body's inputs. It ends with its place. */
export function boundaryFunctions(
  size: number,
  stride: number,
  kinds: readonly string[],
  bodies: readonly Body[],
): string {
  const branches = (result: (results: readonly string[]) => string): string =>
    bodies
      .map(
        ({ statements, results }, k) =>
          `if (boundaryTable[at] == ${k + 1}f) { ${statements} return ${result(results)}; }`,
      )
      .join('\n');
  return wgsl`
${kinds.map((kind, code) => `const ${kind.toUpperCase().replace(/\W/g, '_')} = ${code}u;`).join('\n')}

fn boundaryKind(site: u32, t: f32) -> u32 {
  let at = site * ${stride}u;
  ${branches(([kind]) => `u32(round(${kind}))`)}
  return u32(boundaryTable[at + 1u]);
}

fn boundaryPlace(site: u32, t: f32) -> vec3f {
  let end = (site + 1u) * ${stride}u;
  return vec3f(boundaryTable[end - 2u], boundaryTable[end - 1u], t);
}

fn boundaryState(site: u32, t: f32) -> State {
  let at = site * ${stride}u;
  ${branches(([, ...primitive]) => `repair(toConserved(${makeState(primitive)}))`)}
  return repair(${makeState(Array.from({ length: size }, (_, k) => `boundaryTable[at + ${k + 2}u]`))});
}
`;
}

/** Keeps the outgoing waves of the inner state and takes the incoming ones from afar. The normal points outwards. */
export function farfieldFunction(hasWaves: boolean): string {
  return wgsl`
fn farfieldState(inner: State, far: State, normal: vec2f, site: vec3f) -> State {
#if ${hasWaves}
  let incoming = select(vec4f(0.0), vec4f(1.0), waveSpeeds(inner, normal, site) < vec4f(0.0));
  let mixed = inner + scaleWaves(inner, far - inner, normal, incoming);
  return choose(far, mixed, isSafe(mixed));
#else
  return far;
#endif
}
`;
}
