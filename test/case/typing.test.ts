import { describe, expect, it } from 'vitest';
import { BUILT_IN_NAMES, builtInFile } from '../../src/case/catalogue.js';
import { suggest } from '../../src/errors.js';
import { scalarFunction } from '../../src/expression/evaluate.js';
import { builtInCase, builtInSource, checkCase, varyCase } from '../../src/index.js';
import { caseYaml } from '../../src/io/case-file.js';
import { cli, writeCase } from '../cli/support.js';
import { checkFile, CLEAN, edited } from './support.js';

const check = (text, overrides) => checkCase({ name: 'my.yaml', text, readFile: builtInFile }, overrides);

/** The initial primitive state at a place, in the case's units. */
function stateAt({ problem: { initialFormulas, units } }, x, y) {
  return initialFormulas.map((f, k) => scalarFunction(f)(x / units.length, y / units.length, 0) * units.primitive[k]);
}

const PLAIN = `equation: { type: mhd, gamma: 2, source: { rho: 0.1, E: 1 } }
mesh: { type: cartesian, x: [0, 1], y: [0, 1], cells: [4, 4], obstacles: [{ x: [0, 0.25], y: [0, 0.25] }] }
initial: { rho: 1, u: 2, v: 3, w: 4, Bz: 5, p: 6 }
exact: { rho: 1 }
boundaries: { left: [{ type: inflow, where: y < 0.5, rho: 1, u: 2, Bz: 5, p: 6 }, wall], top: mirror, default: outflow }
scheme: { type: semi-discrete, limiter: blend, cfl: 0.1, divergenceSource: points }
time: { end: 1, step: 0.001 }
output: { times: [0.5], formats: [vtk], field: p, logarithmic: true, colours: greys, checkpointEvery: 1 }
`;
const TYPED = `Equation: { Type: MHD, Gamma: 2, source: { density: 0.1, energy: 1 } }
grid: { type: Cartesian, X: [0, 1], Y: [0, 1], cells: 4, obstacles: { X: [0, 0.25], y: [0, 0.25] } }
IC: { Density: 1, vx: 2, vy: 3, vz: 4, bz: 5, P: 6 }
exact: { RHO: 1 }
BC: { Left: [{ TYPE: Inflow, Where: y < 0.5, density: 1, U: 2, BZ: 5, pressure: 6 }, reflecting], ymax: symmetry, Default: extrap }
scheme: { type: Semi_Discrete, Limiter: BLEND, CFL: 0.1, divergence_source: Points }
time: { tlim: 1, dt: 0.001 }
output: { times: 0.5, format: VTK, field: Pressure, log: yes, colors: grays, checkpoint_every: 1 }
`;
const CUSTOM = `equation:
  type: custom
  variables: [b, B, rho, density, vx, T]
  flux: { x: [b, B, rho, density, vx, T] }
  speed: { x: 1 }
mesh: { type: line, x: [0, 1], cells: [4] }
initial: { b: 1, B: 2, rho: 3, density: 4, vx: 5, T: 6 }
boundaries: periodic
time: { end: 1 }
`;
const LAKE = `equation: { type: shallow-water, bathymetry: slope*x }
mesh: { type: line, x: [0, 1], cells: 4 }
define: { slope: 0.5, below: 2 - bathymetry }
initial: { depth: below + bathymetry/2 }
boundaries: slip
time: { end: 1 }
`;

describe('a case in other spellings', () => {
  it('is written as the plain one', () => {
    expect(caseYaml(check(TYPED))).toBe(caseYaml(check(PLAIN)));
    expect(stateAt(check(TYPED), 0.5, 0.5)).toEqual([1, 2, 3, 4, 0, 0, 5, 6]);
  });

  it('takes overrides in either spelling', () => {
    const plain = { 'initial.rho': 7, 'time.step': null, 'boundaries.left.0.u': 8, 'boundaries.top': 'wall' };
    const typed = { 'Initial.density': 7, 'time.dt': null, 'bc.LEFT[0].vx': 8, 'boundaries.north': 'Slip' };
    const wanted = check(PLAIN, plain).description;
    expect([wanted.initial.rho, wanted.time.step, wanted.boundaries.left[0].u]).toEqual([7, undefined, 8]);
    expect(check(TYPED, plain).description).toEqual(wanted);
    expect(check(PLAIN, typed).description).toEqual(wanted);
    expect(varyCase(check(PLAIN, { 'Mesh.Cells': 8 }), { 'mesh.cells': 12 }).description.mesh.cells).toEqual([12, 12]);
  });

  it('takes them on the command line, and refuses one key varied twice', async () => {
    const { file, out } = writeCase(CLEAN);
    const sets = ['--set', 'time.dt=0.01', '--set', 'output.formats=png,vtk'];
    const { time, output } = JSON.parse((await cli('check', file, '--json', ...sets)).out).case;
    expect([time.step, output.formats]).toEqual([0.01, ['png', 'vtk']]);
    const { err } = await cli('sweep', file, '--out', out, '--vary', 'initial.u=1,2', '--vary', 'initial.vx=3,4');
    expect(err).toContain('"initial.u" and "initial.vx" both mean the same key');
  });

  it('names its mesh file alone', () => {
    const { file } = builtInCase(BUILT_IN_NAMES.find((name) => /file: .*msh/.test(builtInSource(name).text)))
      .description.mesh;
    const text = `equation: euler\nmesh: 2d-1/${file}\ninitial: { rho: 1, p: 1 }\nboundaries: wall\ntime: { end: 1 }`;
    expect(check(text).description.mesh).toEqual({ file: `2d-1/${file}`, quadrilaterals: 'split', dual: false });
    expect(check(text, { 'mesh.dual': true }).problem.mesh.kind).toBe('polygons');
  });

  it('has its mistakes found on their lines', () => {
    expect(() => check(TYPED.replace('P: 6', 'P: -6'))).toThrow(/^my.yaml:3: initial.p: it is -6/);
    expect(() => check(TYPED, { 'time.step': -1 })).toThrow('my.yaml (with time.step set)');
  });

  it.each([
    ['  u: -0.5', '  u: -0.5\n  vx: 1', 'my.yaml:9: initial.vx: "u" and "vx" both mean u. Keep one.'],
    ['  end: 2e-1', '  end: 1\n  dt: 1\n  step: 1', 'my.yaml:19: time.step: "dt" and "step" both mean step'],
    ['  default: wall', '  default: wall\n  LEFT: wall', '"left" and "LEFT" both mean left'],
  ])('may not give a key twice: %j as %j', (passage, replacement, message) => {
    expect(() => checkFile(edited(passage, replacement))).toThrow(message);
  });

  it('may leave out the spaces between the three values of where', () => {
    expect(stateAt(checkFile(edited('-0.5', 'np.where(x<0,1,2) + clip(x,0,1)')), 0.5, 0)[1]).toBe(2.5);
  });

  it('may be a built-in one', () => expect(builtInSource('Double_Mach').name).toBe('double-mach'));
});

describe('a name that the case defines', () => {
  it('wins as a variable', () => {
    expect(stateAt(check(CUSTOM, { 'initial.B': 7, 'initial.density': 8 }), 0, 0)).toEqual([1, 7, 3, 8, 5, 6]);
    expect(() => check(CUSTOM.replace('T: 6', 't: 6'))).toThrow('initial.t: custom has no such variable');
  });

  it('wins in a source', () => {
    const sourceOf = (overrides) => {
      const { source, units } = check(CLEAN, { 'equation.source.rho': 'density', ...overrides }).problem;
      const out = new Float64Array(4);
      source.evaluate(out, 0, Float64Array.of(3 / units.conserved[0], 0, 0, 1), 0, { x: 0, y: 0, t: 0 });
      return (out[0] * units.conserved[0]) / units.time;
    };
    expect([sourceOf({}), sourceOf({ 'define.density': 5 })]).toEqual([3, 5]);
  });

  it('wins over the bed, which otherwise has its name', () => {
    expect(stateAt(check(LAKE), 0.5, 0)[0]).toBe(1.875);
    expect(stateAt(check(LAKE, { 'equation.bathymetry': null }), 0.5, 0)[0]).toBe(2);
    expect(stateAt(check(LAKE, { 'define.bathymetry': 1 }), 0.5, 0)[0]).toBe(1.5);
  });

  it('is not replaced by an override in another letter case, which is warned of', () => {
    const { description, warnings } = check(LAKE, { 'define.Slope': 0 });
    expect(description.define.slope).toBe(0.5);
    expect(warnings).toEqual([expect.stringContaining('no formula of the case has the name Slope')]);
    expect(check(LAKE, { 'define.slope': 0 }).warnings).toEqual([]);
  });
});

describe('a suggestion', () => {
  const pairs = (text) => text.split(/\s+/).map((pair) => pair.split('/'));
  it.each(
    pairs(`vx/v log10/log rand/tan T/u T/t R/r cot/cos sqr/sqrt sinc/sin rhou/rho rho/rhou rhoL/rho rho0/rho Bx/By
      eta/theta sigmax/sigma x_min/y_min explicit/implicit no-slip/slip rk5/rk4 riemann-5/riemann-3 rmhd/mhd
      jump_w/jump_u viscosity/velocity ground/round sod/sedov`),
  )('never turns %s into %s', (typed, name) => expect(suggest(typed, [name])).toBe(`Choices: ${name}.`));

  it.each(pairs('gama/gamma roh/rho lft/left sinn/sin boundarys/boundaries perodic/periodic orzag-tang/orszag-tang'))(
    'turns %s into %s',
    (typed, name) => expect(suggest(typed, [name, 'other'])).toContain(`Did you mean "${name}"`),
  );
});

describe('a habit from elsewhere is refused with its cause', () => {
  it.each([
    ['  u: -0.5', '  u:-0.5', 8, 'a space after each colon. Write "u: -0.5"'],
    ['  rho: "', '  rho:"', 7, 'a space after each colon'],
    ['  end: 2e-1', '  end:2e-1', 17, 'a space after each colon. Write "end: 2e-1"'],
    ['  default: wall', '  default:wall', 15, 'a space after each colon'],
    ['gamma: 1.4', 'gamma:1.4', 2, 'a space after each colon. Write "gamma: 1.4"'],
    ['time:\n  end: 2e-1', 'time: end:1', 16, 'a space after each colon'],
    ['gamma: 1.4', 'gravity: [0, if(x, 1, 2)]', 2, 'commas in quotes'],
    ['-0.5', 'where(x, 0,5, 1)', 8, 'a point, not a comma'],
    ['  end: 2e-1', '  end = 2e-1', 17, 'a colon, not ='],
    ['title:', 'Here it is:\n```yaml\ntitle:', 2, 'Markdown fence'],
    ['title:', '<comment>\ntitle:', 1, 'no <blocks>'],
    ['  u: -0.5', '  T: 300', 8, 'primitive variables'],
    ['-0.5', 'rho/2', 8, 'Name the value under define'],
    ['  end: 2e-1', '  end: 1\n  cfl_number: 0.8', 18, 'scheme.cfl'],
    ['cells: [4, 2]', 'nx1: 4', 3, 'mesh.cells'],
    ['[4, 2]', '4×2', 3, 'with two values'],
    ['gamma: 1.4', 'gravity: -1', 2, 'with two values'],
    ['2e-1', 'behind', 17, 'must be a constant'],
    ['title:', 'time.step: 1\ntitle:', 1, 'time: { step: ... }'],
  ])('%j as %j', (passage, replacement, line, advice) => {
    expect(() => checkFile(edited(passage, replacement))).toThrow(`my.yaml:${line}: `);
    expect(() => checkFile(edited(passage, replacement))).toThrow(advice);
  });

  it('but not in the words of a description', () => {
    expect(checkFile(`reference:\n  doi:10.1/x\n${CLEAN}`).description.reference).toBe('doi:10.1/x');
  });
});

describe('a boundary state', () => {
  const warningsOf = (side, rule, text = CLEAN) => check(text, { [`boundaries.${side}`]: rule }).warnings;
  const gas = { type: 'inflow', rho: 1, p: 1 };

  it('without a velocity is warned of', () => {
    const warning = 'boundaries.right sets rho, p but not u, so the velocity there is zero. Give it, or write u: 0';
    expect(warningsOf('right', gas)).toEqual([expect.stringContaining(warning)]);
    expect(warningsOf('default', { ...gas, type: 'farfield' })).toEqual([expect.stringContaining('but not u, v')]);
    expect(warningsOf('top', { ...gas, u: 0 })).toEqual([expect.stringContaining('write v: 0')]);
    const tube = { equation: 'p-system', initial: { rho: 1 }, 'boundaries.left': { type: 'inflow', rho: 2 } };
    expect(check(LAKE, { define: null, boundaries: { right: 'outflow' }, ...tube }).warnings).toHaveLength(1);
  });

  it('without the magnetic field of the flow is warned of', () => {
    expect(warningsOf('left', { ...gas, u: 1 }, PLAIN)).toContainEqual(expect.stringContaining('but not Bx, By, Bz'));
  });

  it.each([['inflow'], [{ ...gas, u: 0 }], [{ ...gas, vx: -1 }], [{ ...gas, v: 1 }]])('%j is not', (rule) => {
    expect(warningsOf('right', rule).filter((warning) => warning.includes('but not'))).toEqual([]);
  });

  it('of a built-in case is not', () => {
    const names = BUILT_IN_NAMES.filter((name) => /type: (inflow|farfield)/.test(builtInSource(name).text));
    expect(names.length).toBeGreaterThan(5);
    expect(names.flatMap((name) => builtInCase(name).warnings).filter((text) => text.includes('but not'))).toEqual([]);
  });
});
