import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { builtInSource } from '../../src/case/catalogue.js';
import { fieldScope, readFormula } from '../../src/case/definitions.js';
import { EQUATIONS } from '../../src/equations/table.js';
import { difference, evaluateWgsl, randomSamples, written } from './harness.js';

const customOf = (name) => parse(builtInSource(name).text).equation;
const chain = Array.from({ length: 9 }, (_, k) => `q${k}`);

/** Every row with its default settings, and settings for those rows that need some. */
const SETTINGS = [
  ...EQUATIONS.filter(({ type, keys }) => type !== 'advection' && z.object(keys).safeParse({}).success).map(
    ({ type }) => [type, { type }],
  ),
  ['a gas with tracers', { type: 'euler', tracers: ['a', 'b'] }],
  ['a plasma with a tracer', { type: 'mhd', tracers: ['a'] }],
  ['water with a tracer', { type: 'shallow-water', tracers: ['a'] }],
  ['advection', { type: 'advection', velocity: [0.7, -1.3] }],
  ['advection that compresses', { type: 'advection', velocity: ['x*y + t', 'sin(3*y)'] }],
  ['advection by a stream function', { type: 'advection', streamFunction: 'sin(pi*x)^2*sin(pi*y)^2*cos(t)' }],
  ...['traffic', 'isothermal-gas', 'maxwell-te', 'custom-euler-vortex'].map((name) => [name, customOf(name)]),
  [
    'nine custom variables',
    {
      type: 'custom',
      variables: chain,
      flux: { x: chain.map((name, k) => `x*${name}*${chain[(k + 1) % 9]}`), y: chain.map((name) => `exp(y*${name})`) },
      speed: { x: 4, y: 9 },
    },
  ],
];

function create(given) {
  const row = EQUATIONS.find(({ type }) => type === given.type);
  const settings = z.object(row.keys).parse(given);
  const scope = fieldScope({}, { ...settings, ...row.constants?.(settings) });
  return row.create(settings, { scope, dimensions: 2, formula: (text, path) => readFormula(text, scope, path) });
}

/** Each function that an equation has, as its WGSL call beside its f64 twin. */
function twins(equation) {
  const { size, waves, divergence, monitored } = equation;
  const state = (wgsl, has, write) => has && { wgsl, f64: (s) => written(size, (out) => write(out, s)) };
  const probe = (wgsl, has, length, write) =>
    has && { wgsl, isProbe: true, f64: (s) => written(4, (out) => write(out, s)).slice(0, length) };
  return [
    state('toPrimitive(state)', true, (out, s) => equation.toPrimitive(out, 0, s.state, 0)),
    state('toConserved(toPrimitive(state))', true, (out, s) => out.set(s.state)),
    state('flux(state, normal, site)', true, (out, s) => equation.flux(out, 0, s.state, 0, ...s.normal, s.site)),
    state('mirror(state, normal)', true, (out, s) => equation.mirror(out, 0, s.state, 0, ...s.normal)),
    state('repair(state)', true, (out, s) => out.set(s.state)),
    state('jacobianProduct(state, vector, normal, site)', equation.jacobianProduct, (out, s) =>
      equation.jacobianProduct(out, 0, s.state, 0, s.vector, 0, ...s.normal, s.site),
    ),
    state('fluxDivergence(state, site)', equation.fluxDivergence, (out, s) =>
      equation.fluxDivergence(out, 0, s.state, 0, s.site),
    ),
    state('scaleWaves(state, vector, normal, factors)', waves, (out, s) =>
      waves.scaleWaves(out, 0, s.state, 0, s.vector, 0, ...s.normal, s.factors),
    ),
    state('divergenceSource(state)', divergence, (out, s) => divergence.divergenceSource(out, 0, s.state, 0)),
    probe('vec4f(speed(state, normal, site))', true, 1, (out, s) =>
      out.fill(equation.speed(s.state, 0, ...s.normal, s.site)),
    ),
    probe('monitor(state)', true, monitored.length, (out, s) => equation.monitor(out, s.state, 0)),
    probe('monitorScale(state)', true, monitored.length, (out, s) => equation.monitorScale(out, s.state, 0)),
    probe('waveSpeeds(state, normal, site)', waves, 4, (out, s) =>
      waves.waveSpeeds(out, s.state, 0, ...s.normal, s.site),
    ),
    probe('senseFlow(state)', equation.senseFlow, 4, (out, s) => equation.senseFlow(out, s.state, 0)),
    probe('solenoidalField(state).xyxy', divergence, 2, (out, s) =>
      out.set(s.state.subarray(divergence.component).slice(0, 2)),
    ),
    probe('vec4f(jumpSpeed(state, other))', divergence, 1, (out, s) =>
      out.fill(divergence.jumpSpeed(s.state, 0, s.other, 0)),
    ),
  ].filter(Boolean);
}

async function expectTwinsAgree(equation, samples, pairs, extraCode) {
  const results = await evaluateWgsl(equation, samples, pairs, extraCode);
  pairs.forEach(({ wgsl, f64 }, k) => {
    expect(Math.max(...samples.map((sample, n) => difference(results[n][k], f64(sample)))), wgsl).toBeLessThan(1e-5);
  });
}

describe.each(SETTINGS)('%s', (_, settings) => {
  const equation = create(settings);
  const { size, waves } = equation;
  const samples = randomSamples(equation);
  const flux = ({ state, normal, site }, of = equation) =>
    written(size, (out) => of.flux(out, 0, state, 0, ...normal, site));
  const product = ({ state, vector, normal, site }) =>
    written(size, (out) => equation.jacobianProduct(out, 0, state, 0, vector, 0, ...normal, site));
  const speed = ({ state, normal, site }, of = equation) => of.speed(state, 0, ...normal, site);
  const STEP = 1e-5;
  const centralDifference = (at) => at(STEP).map((value, k) => (value - at(-STEP)[k]) / (2 * STEP));
  const forSamples = (name, applies, test) => applies && it(name, () => samples.forEach(test));

  if (equation.wgsl) {
    it('is the same in WGSL', () => expectTwinsAgree(equation, samples, twins(equation)));
  }

  for (const [name, { forwardFlux, wgsl }] of Object.entries(equation.splittings ?? {})) {
    const forward = ({ state, normal, site }, sign = 1) =>
      written(size, (out) => forwardFlux(out, 0, state, 0, sign * normal[0], sign * normal[1], site));
    it(`splits its flux by ${name}`, async () => {
      for (const s of samples)
        expect(
          difference(
            forward(s).map((part, k) => part - forward(s, -1)[k]),
            flux(s),
          ),
        ).toBeLessThan(1e-13);
      await expectTwinsAgree(equation, samples, [{ wgsl: 'forwardFlux(state, normal, site)', f64: forward }], wgsl);
    });
  }

  forSamples('converts a state in place and back', true, ({ state }) => {
    const copy = Float64Array.of(0, ...state);
    equation.toPrimitive(copy, 1, copy, 1);
    equation.toConserved(copy, 1, copy, 1);
    expect(difference(copy.subarray(1), state)).toBeLessThan(1e-14);
  });

  forSamples('has the Jacobian of its flux', equation.jacobianProduct, (s) => {
    const moved = (step) => flux({ ...s, state: s.state.map((value, k) => value + step * s.vector[k]) });
    expect(difference(product(s), centralDifference(moved))).toBeLessThan(1e-7);
  });

  forSamples('has the divergence of its flux at a fixed state', equation.jacobianProduct, (s) => {
    const alongX = centralDifference((step) => flux({ ...s, normal: [1, 0], site: { ...s.site, x: s.site.x + step } }));
    const alongY = centralDifference((step) => flux({ ...s, normal: [0, 1], site: { ...s.site, y: s.site.y + step } }));
    const found = written(size, (out) => equation.fluxDivergence?.(out, 0, s.state, 0, s.site));
    expect(
      difference(
        found,
        alongX.map((value, k) => value + alongY[k]),
      ),
    ).toBeLessThan(1e-7);
  });

  forSamples('has waves that add up to its Jacobian', waves && equation.jacobianProduct, (s) => {
    const speeds = written(4, (out) => waves.waveSpeeds(out, s.state, 0, ...s.normal, s.site));
    const scale = (vector, factors) =>
      written(size, (out) => waves.scaleWaves(out, 0, s.state, 0, vector, 0, ...s.normal, factors));
    expect(difference(scale(s.vector, speeds), product(s))).toBeLessThan(1e-12);
    expect(
      difference(
        scale(
          s.vector,
          speeds.map(() => 1),
        ),
        s.vector,
      ),
    ).toBeLessThan(1e-12);
    const squares = speeds.map((value) => value * value);
    expect(difference(scale(s.vector, squares), product({ ...s, vector: product(s) }))).toBeLessThan(1e-12);
  });

  forSamples('bounds its wave speeds', waves, (s) => {
    const speeds = written(4, (out) => waves.waveSpeeds(out, s.state, 0, ...s.normal, s.site));
    expect(Math.max(...speeds.map(Math.abs))).toBeLessThanOrEqual(speed(s) * (1 + 1e-14));
  });

  const hasWalls = Object.keys(equation.vectors).length > 0 && equation.type !== 'linearised-euler';
  forSamples('has a flux that commutes with its mirror', hasWalls, (s) => {
    const mirror = (state) => written(size, (out) => equation.mirror(out, 0, state, 0, ...s.normal));
    expect(
      difference(
        flux({ ...s, state: mirror(s.state) }),
        mirror(flux(s)).map((value) => -value),
      ),
    ).toBeLessThan(1e-13);
  });

  if (!equation.rescale) return;
  const magnitudes = { primitives: equation.primitives.map((_, k) => 4 ** (k - 3)), speed: 16, length: 1 / 64 };
  const { equation: rescaled, primitive, conserved } = equation.rescale(magnitudes);
  forSamples('is the same law in other units', true, (s) => {
    const { length, speed: speedUnit } = magnitudes;
    const site = { x: s.site.x / length, y: s.site.y / length, t: (s.site.t * speedUnit) / length };
    const scaled = { ...s, site, state: s.state.map((value, k) => value / conserved[k]) };
    expect(
      difference(
        flux(scaled, rescaled).map((value, k) => value * conserved[k] * speedUnit),
        flux(s),
      ),
    ).toBeLessThan(1e-13);
    expect(speed(scaled, rescaled) * speedUnit).toBeCloseTo(speed(s), 10);
    const found = written(size, (out) => rescaled.toPrimitive(out, 0, scaled.state, 0)).map(
      (value, k) => value * primitive[k],
    );
    expect(
      difference(
        found,
        written(size, (out) => equation.toPrimitive(out, 0, s.state, 0)),
      ),
    ).toBeLessThan(1e-13);
  });
});
