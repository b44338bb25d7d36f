import { beforeAll, describe, expect, it } from 'vitest';
import { builtInCase } from '../../src/index.js';
import { AnswerBook } from '../../src/verify/answers/answer-book.js';
import { findMethod, runCheck } from '../../src/verify/verify.js';
import { testGpu } from '../support.js';

let records = '';

/** The rows of a case's quick check that miss. Without `makeCase`, it records the sound result to compare with. */
async function missesOf(name, makeCase) {
  const method = findMethod('cases');
  const check = method.checks.find((candidate) => candidate.name === name);
  const answers = new AnswerBook({ read: () => records, write: makeCase ? undefined : (text) => (records = text) });
  const verdicts = await runCheck(method, check, { full: false, gpu: testGpu, answers, makeCase });
  // A crash or a missing record would be a miss for the wrong reason.
  for (const { measured } of verdicts) expect(measured).not.toBeNaN();
  return verdicts.filter(({ verdict }) => verdict === 'MISS').map(({ what }) => what.replace(/.*: /, ''));
}

/** The run keeps its name, as it would with a fault in the code. */
const withKeys = (changes) => (name, overrides) => ({
  ...builtInCase(name, { ...overrides, ...changes }),
  overrides,
});

/** `change` gets the flux, the state and the normal. */
const withFlux = (change) => (name, overrides) => {
  const checked = builtInCase(name, overrides);
  const { equation } = checked.problem;
  const flux = (out, o, state, i, nx, ny, site) => {
    equation.flux(out, o, state, i, nx, ny, site);
    change(out.subarray(o), state.subarray(i), nx, ny);
  };
  return { ...checked, problem: { ...checked.problem, equation: { ...equation, flux } } };
};

const NORMS = ['change of norms'];
const BOTH = ['relative error', 'change of norms'];

describe.each([
  [
    'rotor',
    [
      ['no field', withKeys({ 'initial.Bx': 0 }), NORMS],
      ['a sensor of 1e6', withKeys({ 'scheme.sensor': 1e6 }), NORMS],
      ['its spin reversed', withKeys({ 'define.spin': '-taper/max(r, 0.1)' }), NORMS],
    ],
  ],
  [
    'sod-1d',
    [
      ['γ = 1.45', withKeys({ 'equation.gamma': 1.45 }), NORMS],
      ['an energy flux that is a tenth too large', withFlux((flux) => (flux[3] *= 1.1)), BOTH],
    ],
  ],
  ['blast-waves', [['walls that do not reflect', withKeys({ boundaries: 'outflow' }), NORMS]]],
])('verify cases, %s', (name, errors) => {
  beforeAll(() => missesOf(name));

  it('passes as it is', async () => expect(await missesOf(name, builtInCase)).toEqual([]));

  it.each(errors)('misses with %s', async (_, makeCase, rows) => {
    expect(await missesOf(name, makeCase)).toEqual(expect.arrayContaining(rows));
  });
});
