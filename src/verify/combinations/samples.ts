import { checkCase, type Case } from '../../case/check.js';
import type { MeshKind } from '../../mesh/mesh.js';

/** One smooth plane wave for every equation and kind of mesh. Its speeds are near 1. */

/** The domain is one wavelength along each axis. They differ, so that a mix-up of the axes shows. */
export const DOMAIN = { x: [0, 1], y: [0, 1.5] } as const;
const END = 0.08;

/** With the time that its finest cells can afford. `fineness` multiplies the cells of a grid along each axis. */
function settingsFor(fineness: number): Readonly<Record<MeshKind, { mesh: object; end?: number }>> {
  const refine = { levels: 1, patch: 8, regions: [{ x: [0.2, 0.3] }] };
  return {
    cartesian: { mesh: { type: 'cartesian', ...DOMAIN, cells: [8 * fineness, 8 * fineness] } },
    adaptive: { mesh: { type: 'cartesian', ...DOMAIN, cells: [16, 8], refine }, end: END / 4 },
    triangles: { mesh: { type: 'triangles', ...DOMAIN, cells: [6, 6], jitter: 0.1 } },
    polygons: { mesh: { type: 'polygons', ...DOMAIN, cells: [8, 8], shape: 'quadrilateral', jitter: 0.1 } },
    line: { mesh: { type: 'line', x: DOMAIN.x, cells: 24 } },
  };
}

export const MESH_KINDS = Object.keys(settingsFor(1)) as MeshKind[];

const wave = (mean: number, shift: number, amplitude = 0.05): string => `${mean} + ${amplitude}*sin(phase + ${shift})`;

interface Sample {
  readonly keys?: object;
  readonly initial: Readonly<Record<string, string | number>>;
  readonly boundaries?: string;
}

function samplesFor(isLine: boolean): Readonly<Record<string, Sample>> {
  const flow = { u: wave(0.3, 1), v: wave(0.2, 2.5) };
  const scalar = { q: wave(0.7, 0) };
  const sound = { p: wave(0.5, 0), ...flow };
  const gas = { rho: wave(1, 0), ...flow, p: wave(0.8, 4) };
  // Free of divergence, along the line or along the wave.
  const field = { Bx: isLine ? 0.4 : wave(0.4, 3, 0.03), By: wave(0.3, 3, -0.03 * DOMAIN.y[1]), Bz: wave(0.2, 5) };
  return {
    acoustics: { initial: sound },
    advection: { keys: { velocity: [1, 0.5] }, initial: scalar },
    'blood-flow': { keys: { rho: 1, stiffness: 2, restArea: 1 }, initial: { A: wave(1, 0), u: flow.u } },
    'buckley-leverett': { initial: { q: wave(0.5, 0) } },
    burgers: { initial: scalar },
    custom: {
      keys: {
        variables: ['rho', 'mx', 'my'],
        define: { u: 'mx/rho', v: 'my/rho' },
        flux: { x: ['mx', 'mx*u + rho', 'my*u'], y: ['my', 'mx*v', 'my*v + rho'] },
        speed: { x: 'abs(u) + 1', y: 'abs(v) + 1' },
        positive: ['rho'],
      },
      initial: { rho: gas.rho, mx: flow.u, my: flow.v },
    },
    euler: { initial: gas },
    'isentropic-euler': { initial: { rho: gas.rho, ...flow } },
    kpp: { initial: { q: wave(-0.5, 0) } },
    'linearised-euler': { keys: { velocity: [0.3, 0.2] }, initial: sound },
    mhd: { initial: { ...gas, w: wave(0.1, 2), ...field } },
    network: { keys: { edges: [{ length: 1, speed: 1, feeds: { 1: 1 } }] }, initial: scalar, boundaries: 'outflow' },
    'p-system': { initial: { rho: gas.rho, u: flow.u } },
    ripa: { keys: { g: 1 }, initial: { h: wave(1, 0), ...flow, theta: wave(1, 4) } },
    'shallow-water': { keys: { g: 1 }, initial: { h: wave(1, 0), ...flow } },
  };
}

export interface Combination {
  readonly equation: string;
  readonly mesh: MeshKind;
  readonly scheme: { readonly type: string; readonly order?: number; readonly limiter?: string };
}

/** Throws the InputError of a combination that is refused. */
export function sampleCase({ equation, mesh, scheme }: Combination): Case {
  const sample = samplesFor(mesh === 'line')[equation];
  if (!sample) throw new Error(`${equation} needs a smooth state in src/verify/combinations/samples.ts.`);
  const settings = settingsFor(scheme.order === 1 ? 4 : scheme.order === 2 ? 2 : 1)[mesh];
  const values = {
    equation: { type: equation, ...sample.keys },
    mesh: settings.mesh,
    define: { phase: mesh === 'line' ? '2*pi*x' : `2*pi*(x + y/${DOMAIN.y[1]})` },
    initial: sample.initial,
    boundaries: sample.boundaries ?? 'periodic',
    scheme,
    time: { end: settings.end ?? END },
  };
  return checkCase({ name: 'sample', text: JSON.stringify(values) });
}
