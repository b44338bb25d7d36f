import { describe, expect, it } from 'vitest';
import { builtInCase, checkCase } from '../../src/index.js';
import { difference, evaluateWgsl, randomNumbers, randomSamples, written } from './harness.js';

const GAS = `equation:
  type: custom
  variables: [rho, m]
  parameters: { c: 2 }
  define: { u: m/rho }
  flux:
    x: [m, m*u + c^2*rho]
  speed:
    x: abs(u) + c
  positive: [rho]
mesh: { type: line, x: [0, 1], cells: 8 }
initial: { rho: 1 + x/c, m: -3 }
boundaries: outflow
time: { end: 1 }
`;
const check = (text, overrides) => checkCase({ name: 'gas.yaml', text }, overrides);

describe('a custom system', () => {
  it('offers its parameters to the case, and its definitions to the source', () => {
    const { problem } = check(GAS, { 'equation.parameters.c': '2*2', 'equation.source': { m: '-u' } });
    const state = written(2, (out) => problem.initial(out, 0, 1, 0));
    expect([...state]).toEqual([1.25, -3]);
    expect([...written(2, (out) => problem.source.evaluate(out, 0, state, 0, { x: 0, y: 0, t: 0 }))]).toEqual([0, 2.4]);
  });

  it.for([
    ['[m, m*u + c^2*rho]', '[m]', /:7: equation\.flux\.x: give one formula for each of rho, m; there are 1/],
    ['c^2*rho]', 'c^2*roh]', /:7: equation\.flux\.x\[1\].*unknown name "roh"/],
    ['abs(u) + c', 'u + c', /:9: equation\.speed\.x: the speed is -0\.9.* at x = 0\.0625.*cannot be negative/],
    ['abs(u) + c', 'sqrt(u)', /:9: equation\.speed\.x: the speed is NaN/],
    ['c^2*rho]', 'log(m)]', /:7: equation\.flux\.x\[1\]: the flux is NaN/],
    ['[rho, m]', '[rho, m, __proto__]', /:3: .*__proto__ has a meaning already/],
    ['[rho, m]', '[rho, m, rho]', /:3: .*rho has a meaning already/],
    ['[rho, m]', '[rho, x]', /:3: .*x has a meaning already/],
    ['[rho, m]', '[rho, "m; }"]', /:3: .*made of letters/],
    ['{ c: 2 }', '{ c: 2, m: 1 }', /:4: .*m has a meaning already/],
    ['positive: [rho]', 'positive: [rho > 0]', /:10: .*not a comparison/],
    ['positive: [rho]', 'positive: [rho - x]', /:10: .*without x, y and t/],
    ['positive: [rho]', 'positive: [rho, -u - 4]', /:12: initial: -u - 4 is -1\.09/],
    ['positive: [rho]', 'vectors: { momentum: [mx] }', /:10: .*unknown variable "mx"/],
    ['positive: [rho]', 'mirror: [rho, m*m]', /:10: equation\.mirror\[1\]: .*linear/],
    ['outflow', 'wall', /:13: .*Give equation\.vectors/],
    ['line, x: [0, 1], cells: 8', 'cartesian, x: [0, 1], y: [0, 1], cells: [8, 8]', /:6: equation\.flux: y is missing/],
  ])('with %s as %s is refused at its line', ([written, mistake, message]) => {
    expect(() => check(GAS.replace(written, mistake))).toThrow(message);
  });

  async function expectFluxInWgsl({ equation, initial }, x) {
    const [sample] = randomSamples(equation, 1);
    const state = written(equation.size, (out) => initial(out, 0, x, 0));
    const [[flux, speed]] = await evaluateWgsl(
      equation,
      [{ ...sample, state }],
      [{ wgsl: 'flux(state, normal, site)' }, { wgsl: 'vec4f(speed(state, normal, site))', isProbe: true }],
    );
    const expected = written(equation.size, (out) => equation.flux(out, 0, state, 0, 1, 0, sample.site));
    expect(difference(flux, expected)).toBeLessThan(1e-6);
    expect(speed[0] / equation.speed(state, 0, 1, 0, sample.site)).toBeCloseTo(1, 5);
    return expected;
  }

  it('may name its variables like words of WGSL', async () => {
    const renamed = GAS.replaceAll('rho', 'fn').replace(/\bm\b/g, 'state').replace(/\bu\b/g, 'let');
    expect([...(await expectFluxInWgsl(check(renamed).problem, 0))]).toEqual([-3, 13]);
  });

  it('is of order one in astrophysical units, also where a variable starts as zero', async () => {
    const overrides = { 'equation.parameters.c': 2e4, 'mesh.x': [0, 3e18], initial: { rho: 1e-44, m: 0 } };
    const { problem } = check(GAS, overrides);
    const [, pressure] = await expectFluxInWgsl(problem, 0);
    expect(Math.abs(Math.log2(pressure))).toBeLessThan(4);
    expect((pressure * problem.units.conserved[1] * (problem.units.length / problem.units.time)) / 4e-36).toBeCloseTo(
      1,
      12,
    );
  });
});

describe('the built-in equations', () => {
  const withEquation = (equation, initial) => () => check(GAS, { equation, initial });

  it.for([
    ['advection', { q: 1 }, /give velocity/],
    [{ type: 'advection', velocity: 1, streamFunction: 'y' }, { q: 1 }, /Keep one/],
    ['shallow-water', { h: 'x < 0.5 ? 1 : 0' }, /initial\.h.*dry land/],
    [{ type: 'shallow-water', bathymetry: 't' }, { h: 1 }, /bed cannot move/],
  ])('refuse %j', ([equation, initial, message]) => expect(withEquation(equation, initial)).toThrow(message));

  it('take the unit of sound from the variables that are not zero', () => {
    const { units } = withEquation('acoustics', { p: 2 ** -140 })().problem;
    expect(units.primitive).toEqual([2 ** -140, 2 ** -140, 2 ** -140]);
  });
});

describe('the exact solution of a case', () => {
  it.for(['alfven-wave', 'mhd-sine', 'mhd-vortex', 'maxwell-te', 'custom-euler-vortex', 'traffic'])(
    '%s solves its equation',
    (name) => {
      const { equation, exact } = builtInCase(name, { 'mesh.cells': [8, 8] }).problem;
      const stateAt = ({ x, y, t }) =>
        written(equation.size, (out) => {
          exact.evaluate(out, 0, x, y, t);
          equation.toConserved(out, 0, out, 0);
        });
      const fluxAt = (nx, ny) => (site) =>
        written(equation.size, (out) => equation.flux(out, 0, stateAt(site), 0, nx, ny, site));
      const random = randomNumbers(3);
      for (let k = 0; k < 8; k++) {
        const site = { x: 0.3 * random(), y: random(), t: 0.4 + random() };
        const rate = (axis, of) => {
          const [after, before] = [1e-6, -1e-6].map((step) => of({ ...site, [axis]: site[axis] + step }));
          return after.map((value, n) => (value - before[n]) / 2e-6);
        };
        const [alongX, alongY] = [rate('x', fluxAt(1, 0)), rate('y', fluxAt(0, 1))];
        expect(
          difference(
            rate('t', stateAt),
            alongX.map((value, n) => -value - alongY[n]),
          ),
        ).toBeLessThan(1e-7);
      }
    },
  );
});
