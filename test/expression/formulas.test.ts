import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fieldScope } from '../../src/case/definitions.js';
import { burgers } from '../../src/equations/burgers.js';
import { InputError } from '../../src/errors.js';
import { partialDerivative } from '../../src/expression/differentiate.js';
import { emitWgsl, SITE_INPUTS } from '../../src/expression/emit-wgsl.js';
import { scalarFunction } from '../../src/expression/evaluate.js';
import { OPERATIONS } from '../../src/expression/formula.js';
import { FUNCTION_NAMES, parseFormula } from '../../src/expression/parse.js';
import { termSizes } from '../../src/expression/term-size.js';
import { evaluateWgsl, randomSamples } from '../equations/harness.js';

const scope = fieldScope({}, {});
const parse = (text) => parseFormula(text, scope);
const valueOf = (text, x = 2, y = 3, t = 0.5) => scalarFunction(parse(text))(x, y, t);

describe('a formula', () => {
  it.for([
    ['1 + x*y - 4/x', 5],
    ['x - y - 1', -2],
    ['12/x/y', 2],
    ['-x^2', -4],
    ['-2^2', -4],
    ['(-x)^2', 4],
    ['x^y^2', 512],
    ['x**-1*y', 1.5],
    ['2*x^2', 8],
    ['sqrt(x)^4', 4],
    ['1e-3 + .5 + 2.', 2.501],
    ['x < y && !(t > 1) || 0', 1],
    ['x > y ? 1 : x == 2 ? 2 : 3', 2],
    ['(x < y) + (x <= 2) + (x != 2) + (y >= 4)', 2],
    ['mod(-1, y)', 2],
    ['max(x, y, 7, t) + min(x, y, t)', 7.5],
    ['hypot(x, y, 6)', 7],
    ['atan2(x, 0)/pi', 0.5],
    ['floor(-t) + sign(-y) + abs(-x)', 0],
    ['x > 0 ? 1 : sqrt(-x)', 1],
    ['x +\n y', 5],
  ])('%s is %s', ([text, value]) => expect(valueOf(text)).toBeCloseTo(value, 13));

  it.for([
    ['', /empty/],
    ['2 x', /operator is missing/],
    ['2x', /2x/],
    ['x(y + 1)', /x is no function/],
    ['(x + 1)(y + 1)', /operator is missing/],
    ['0,5', /decimals with a point/],
    ['0 < x < 1', /do not chain/],
    ['sinn(x)', /Did you mean "sin"/],
    ['sin(x, y)', /takes one value/],
    ['max(x y)', /missing in max/],
    ['z', /unknown name "z"/],
    ['constructor', /unknown name/],
    ['__proto__', /unknown name/],
    ['Math.sin(x)', /./],
    ['x[0]', /only numbers, names/],
    ['"x"', /not a number/],
    ['x % 2', /mod\(a, b\)/],
    ['x^', /exponent/],
    ['(x', /Unclosed/],
    [`${'('.repeat(3000)}x${')'.repeat(3000)}`, /nested/],
    [`${'x+'.repeat(6000)}x`, /10000 characters/],
  ])('is refused: %#', ([text, message]) => {
    expect(() => parse(text)).toThrow(InputError);
    expect(() => parse(text)).toThrow(message);
  });

  it('shares its definitions, so a chain of doublings stays small', () => {
    const define = Object.fromEntries(Array.from({ length: 200 }, (_, k) => [`a${k + 1}`, `a${k} + a${k}`]));
    const formula = fieldScope({ a0: 'x', ...define }, {}).get('a200');
    expect(scalarFunction(partialDerivative(formula, 'x'))(1, 0, 0)).toBe(2 ** 200);
  });

  it('knows the size of the terms that cancel in it', () => {
    expect(scalarFunction(termSizes([parse('(x - y)*t/-x')])[0])(2, 3, 0.5)).toBe(1.25);
  });

  it('means what its tree means, with no more parentheses than precedence needs', () => {
    const RANKS = { '||': 1, '&&': 2, '+': 4, '-': 4, '*': 5, '/': 5 };
    const wrap = (part, rank) => (part.rank < rank ? `(${part.text})` : part.text);
    const leaves = Object.entries({ x: 2, y: 3, t: 0.5, 1.5: 1.5, 4: 4 }).map(([text, value]) => ({
      text,
      value,
      rank: 9,
    }));
    const { tree } = fc.letrec((self) => ({
      tree: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom(...leaves),
        self('tree').map((a) => ({ text: `-${wrap(a, 7)}`, value: -a.value, rank: 6 })),
        fc
          .tuple(fc.constantFrom(...leaves), self('tree'))
          .map(([a, b]) => ({ text: `${a.text}^${wrap(b, 6)}`, value: a.value ** b.value, rank: 7 })),
        fc.tuple(fc.constantFrom(...Object.keys(RANKS)), self('tree'), self('tree')).map(([operator, a, b]) => ({
          text: `${wrap(a, RANKS[operator])} ${operator} ${wrap(b, RANKS[operator] + 1)}`,
          value: OPERATIONS[operator](a.value, b.value),
          rank: RANKS[operator],
        })),
      ),
    }));
    const property = fc.property(tree, ({ text, value }) => {
      fc.pre(Number.isFinite(value));
      expect(Math.abs(valueOf(text) - value)).toBeLessThanOrEqual(1e-12 * Math.abs(value));
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });

  it('of random words is read or refused with a message', () => {
    const words = fc.constantFrom(...'x 1 2.5 e . + - * / ^ ** ( ) , ? : < = ! & | [ ] " ; sin max − '.split(' '), ' ');
    const property = fc.property(fc.array(words, { maxLength: 12 }), (parts) => {
      try {
        expect(typeof valueOf(parts.join(''))).toBe('number');
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
      }
    });
    fc.assert(property, { seed: 2, numRuns: 4000 });
  });
});

/** Every function and operator, with arguments that stay in range for x, y and t between 0 and 1. */
const EXAMPLES = [
  ...FUNCTION_NAMES.map((name) =>
    OPERATIONS[name].length === 1 ? `${name}(0.1 + 0.8*x*y)` : `${name}(x + 0.3, x*y + 0.2)`,
  ),
  '-x*y/(1 + x) - (x - t)',
  '(x - 2)^3 + (x - 2)^-2 + (x + 1)^2.5',
  'x < y || !(t >= 0.5) && x != y ? x*x : -x',
  'atan2(y - 0.5, x - 0.5)',
  'sin(40*x) + cos(-25*x) + tanh(200*(x - 2))',
  'sqrt(1e-60*x + 3e-61)*1e30',
  '(1e45*x)^2/(1e90 + 2e90*y)',
  'log(1e-50*(x + 1))/100',
  'max(1e50*x, 5e49)/1e50 + (1e-50*x < 5e-51)',
  'x > 2 ? 1/0 : x',
];

describe('derivatives', () => {
  it.for(EXAMPLES)('of %s match differences', (text) => {
    const slope = scalarFunction(partialDerivative(parse(text), 'x'));
    for (const [x, y] of [
      [0.31, 0.83],
      [0.77, 0.21],
    ]) {
      expect(slope(x, y, 0.5)).toBeCloseTo((valueOf(text, x + 1e-6, y) - valueOf(text, x - 1e-6, y)) / 2e-6, 6);
    }
  });
});

describe('emitted WGSL', () => {
  it('agrees with f64, also through factors beyond the range of f32', async () => {
    const { statements, results } = emitWgsl(EXAMPLES.map(parse), SITE_INPUTS);
    const code = `fn examples(site: vec3f) -> array<f32, ${results.length}> { ${statements} return array(${results.join()}); }`;
    const samples = randomSamples(burgers());
    const found = await evaluateWgsl(
      burgers(),
      samples,
      EXAMPLES.map((_, k) => ({ wgsl: `examples(site)[${k}]` })),
      code,
    );
    EXAMPLES.forEach((text, k) => {
      const errors = samples.map(({ site: { x, y, t } }, n) => Math.abs(found[n][k][0] - valueOf(text, x, y, t)));
      expect.soft(Math.max(...errors), text).toBeLessThan(1e-5);
    });
  });
});
