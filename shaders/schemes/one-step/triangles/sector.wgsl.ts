import { float, wgsl } from '../../../template.js';

/** The twin of `Sector`. It reads `corners` and `states`. */
export const sectorFunctions: string = wgsl`
fn turn(corner: u32, by: u32) -> u32 { return corner - corner % 3u + (corner + by) % 3u; }
fn middleAfter(corner: Corner) -> u32 { return counts.firstMiddle + (corner.twiceEdge >> 1u); }

// The edges leave vertex 0; the columns of 'gradients' are ∇s and ∇t.
struct Sector { isMidpoint: bool, cell: u32, corners: array<Corner, 3>, edges: mat2x2f, gradients: mat2x2f }

fn placeSector(slot: u32) -> Sector {
  let corner = turn(slot >> 1u, 2u * (slot & 1u));
  let own = array(corners[corner], corners[turn(corner, 1u)], corners[turn(corner, 2u)]);
  let a = own[1].offset - own[0].offset;
  let b = own[2].offset - own[0].offset;
  let gradients = (1.0 / (a.x * b.y - a.y * b.x)) * mat2x2f(b.y, -b.x, -a.y, a.x);
  return Sector((slot & 1u) == 1u, corner / 3u, own, mat2x2f(a, b), gradients);
}

// The value at the point, and the coefficients of s, t, s², st, t² and st·(s + t).
struct Cubic { value: State, s: State, t: State, ss: State, st: State, tt: State, third: State }

fn fitCubic(sector: Sector) -> Cubic {
  let vertex = states[sector.corners[0].point];
  let toFirst = states[sector.corners[1].point] - vertex;
  let toSecond = states[sector.corners[2].point] - vertex;
  let alongS = states[middleAfter(sector.corners[0])];
  let opposite = states[middleAfter(sector.corners[1])];
  let alongT = states[middleAfter(sector.corners[2])];
  let average = states[sector.cell];
  let bubble = 20.0 * (average - opposite + (average - alongT) + (average - alongS));
  let s = 4.0 * (alongS - vertex) - toFirst;
  let t = 4.0 * (alongT - vertex) - toSecond;
  let ss = toFirst - s;
  let tt = toSecond - t;
  let st = 4.0 * (opposite - alongT + (vertex - alongS)) + bubble;
  let shift = select(0.0, 0.5, sector.isMidpoint);
  return Cubic(
    choose(vertex, opposite, sector.isMidpoint),
    s + shift * (2.0 * ss + st - 1.5 * bubble),
    t + shift * (2.0 * tt + st - 1.5 * bubble),
    ss - shift * bubble,
    st - 4.0 * shift * bubble,
    tt - shift * bubble,
    -1.0 * bubble);
}

fn sampleCubic(c: Cubic, s: f32, t: f32) -> State {
  return c.value + (s * (c.s + s * c.ss) + t * (c.t + t * c.tt) + s * t * (c.st + (s + t) * c.third));
}

// The integrals of (s, t), (s², st, t²) and st·(s + t) along the sector's unit arc.
struct Moments { first: vec2f, second: vec3f, third: f32 }

fn endTerms(gradients: mat2x2f, edge: vec2f) -> Moments {
  let direction = normalize(edge);
  let at = direction * gradients;
  let turning = vec2f(-direction.y, direction.x) * gradients;
  let second = vec3f(0.5 * at.x * turning.x, 0.25 * dot(at, turning.yx), 0.5 * at.y * turning.y);
  return Moments(turning, second, dot(turning, at.yx * (2.0 * at + at.yx)) / 9.0);
}

fn findMoments(sector: Sector, angle: f32) -> Moments {
  let g = sector.gradients;
  let products = vec3f(dot(g[0], g[0]), dot(g[0], g[1]), dot(g[1], g[1]));
  let opposite = sector.edges[1] - sector.edges[0];
  let start = endTerms(g, select(sector.edges[0], opposite, sector.isMidpoint));
  let end = endTerms(g, select(sector.edges[1], -opposite, sector.isMidpoint));
  let first = start.first - end.first;
  return Moments(
    first,
    0.5 * angle * products + (start.second - end.second),
    (start.third - end.third) + 2.0 / 9.0 * dot(2.0 * products.y + products.zx, first));
}
`;

/** The weights of the spherical means, by powers of the radius. */
export const meanWeights = (mean: readonly number[], gradient: readonly number[]): string => wgsl`
const MEAN = vec3f(${mean.map(float)});
const GRADIENT = vec3f(${gradient.map(float)});
`;

/** Defines `soundTerms`: the sector's share of the change of (p, u, v), by powers of the radius. */
export const soundFunctions: string = wgsl`
// The divergence of the velocity and the gradient of the pressure, from the slopes of (p, u, v) along s and t.
fn coupling(gradients: mat2x2f, alongS: State, alongT: State) -> vec3f {
  return vec3f(dot(alongS.yz, gradients[0]) + dot(alongT.yz, gradients[1]), gradients * vec2f(alongS.x, alongT.x));
}

fn soundTerms(sector: Sector, angle: f32) -> mat3x3f {
  let c = fitCubic(sector);
  let m = findMoments(sector, angle);
  let g = sector.gradients;
  let bendS = 2.0 * m.first.x * c.ss + m.first.y * c.st;
  let bendT = 2.0 * m.first.y * c.tt + m.first.x * c.st;
  let twist = 2.0 * m.second.y + m.second.zx;
  return mat3x3f(
    MEAN.x * (m.first.x * c.s + m.first.y * c.t).xyz - GRADIENT.x * angle * coupling(g, c.s, c.t),
    MEAN.y * (m.second.x * c.ss + m.second.y * c.st + m.second.z * c.tt).xyz - GRADIENT.y * coupling(g, bendS, bendT),
    MEAN.z * m.third * c.third.xyz - GRADIENT.z * coupling(g, twist.x * c.third, twist.y * c.third));
}
`;
