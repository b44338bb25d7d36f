import { z } from 'zod';
import { boundaryTypes } from '../../src/case/boundaries.js';
import { varyCase } from '../../src/case/check.js';
import { fieldsOf } from '../../src/case/fields.js';
import { MESHES } from '../../src/case/mesh-table.js';
import { EQUATIONS } from '../../src/equations/table.js';
import { InputError } from '../../src/errors.js';
import { gpuObjection } from '../../src/run/simulation.js';
import { SCHEMES } from '../../src/schemes/table.js';
import { DOMAIN } from '../../src/verify/combinations/samples.js';
import { solvedBy } from '../../src/verify/combinations/walk.js';

/**
 * Cases in which every two options that work together meet. The options come from the tables of equations, meshes,
 * schemes and boundaries. An option is `{ factor, name, overrides }`, and a case has one of each factor at most.
 */

const [STILL, MOVING] = ['0.05*sin(x + y)', '0.05*sin(x + y + t)'];

/** These meet the other options all at once, as a factor of their own. */
const DIFFUSION_KEYS = ['viscosity', 'prandtl', 'conductivity', 'gasConstant', 'resistivity', 'diffusivity'];

function diffusionOptions({ type, size, tracers }) {
  const known = EQUATIONS.find((each) => each.type === type).keys;
  const keys = ['viscosity', 'resistivity', ...(size === 1 || tracers ? ['diffusivity'] : [])];
  const overrides = Object.fromEntries(
    keys.filter((key) => key in known).map((key) => [`equation.${key}`, `1 + ${MOVING}`]),
  );
  if (Object.keys(overrides).length === 0) return [];
  return [
    { factor: 'diffusion', name: 'no diffusion', overrides: {} },
    { factor: 'diffusion', name: 'diffusion', overrides },
    {
      factor: 'boundaries',
      name: 'viscosity and warm walls',
      overrides: { 'equation.viscosity': 1, boundaries: { default: { type: 'no-slip', T: `1 + ${MOVING}` } } },
    },
  ];
}

/** The values of a key that may change a kernel: its choices, or else whichever of `others` it takes. */
function valuesOf(schema, others) {
  const { enum: choices, type } = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  return choices ?? (type === 'boolean' ? [false, true] : others.filter((value) => schema.safeParse(value).success));
}

const factorOf = (key, values) =>
  values.map((value) => ({ factor: key, name: `${key} ${JSON.stringify(value)}`, overrides: { [key]: value } }));

function accepted(row, sample, options) {
  try {
    const checked = varyCase(sample, Object.assign({}, ...options.map(({ overrides }) => overrides)));
    return checked.scheme === row ? checked : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A sample as it is, and with each key of its equation that takes formulas, such as gravity or a bed. */
function variantsOf(row, sample) {
  const { type, ...given } = sample.description.equation;
  const variants = Object.entries(EQUATIONS.find((each) => each.type === type).keys).flatMap(([key, schema]) => {
    if (!schema.safeParse(undefined).success || DIFFUSION_KEYS.includes(key)) return [];
    const attempts = valuesOf(schema, [[MOVING, STILL], MOVING, STILL]).flatMap((value) => [
      { [`equation.${key}`]: value },
      { equation: { type, [key]: value } },
    ]);
    for (const overrides of given[key] === undefined || Array.isArray(given[key]) ? attempts : []) {
      const checked = accepted(row, sample, [{ overrides }]);
      if (checked) return [[`${type} with ${key}`, checked]];
    }
    return [];
  });
  return [[type, sample], ...variants];
}

function optionsFor(row, { description, problem }) {
  const { primitives, conserved } = problem.equation;
  const moving = Object.fromEntries(primitives.map((name) => [name, `1 + ${MOVING}`]));
  const boundaries = {
    ...Object.fromEntries(boundaryTypes().map((type) => [type, type])),
    'inlets and outlets': {
      default: primitives.includes('h')
        ? [
            { type: 'discharge', q: MOVING, where: 'x < 0.5' },
            { type: 'level', surface: 3 },
          ]
        : [
            { type: 'reservoir', p: 1, rho: 1, where: 'x < 0.5' },
            { type: 'pressure', p: `1 + ${MOVING}` },
          ],
    },
    'inflow that varies': { default: { type: 'inflow', ...moving } },
    'a wall that moves along': {
      default: [
        { type: 'wall', where: 'x < 0.5 + t' },
        { type: 'farfield', ...moving },
      ],
    },
  };
  const box = { x: [0, DOMAIN.x[1] / 2], y: [0, DOMAIN.y[1] / 2] };
  const meshKeys = MESHES.find(({ type }) => type === description.mesh.type).keys;
  return [
    ...factorOf('scheme.order', row.orders),
    ...factorOf('scheme.limiter', row.limiters),
    ...Object.entries(row.keys).flatMap(([key, schema]) => factorOf(`scheme.${key}`, valuesOf(schema, [0, 1]))),
    ...Object.entries(meshKeys).flatMap(([key, schema]) => factorOf(`mesh.${key}`, valuesOf(schema, []))),
    ...Object.entries(boundaries).map(([name, value]) => ({
      factor: 'boundaries',
      name,
      overrides: { boundaries: value },
    })),
    ...diffusionOptions(problem.equation),
    { factor: 'obstacles', name: 'no obstacle', overrides: {} },
    { factor: 'obstacles', name: 'an obstacle', overrides: { 'mesh.obstacles': [box] } },
    { factor: 'source', name: 'no source', overrides: {} },
    {
      factor: 'source',
      name: 'a source',
      overrides: { 'equation.source': conserved.map(() => `${MOVING}*${primitives[0]}`) },
    },
  ];
}

const pairOf = (a, b) => (a < b ? `${a} & ${b}` : `${b} & ${a}`);

/** Yields `{ label, checked, fields }`, where `fields` are those to draw. */
export function* pairwiseCases() {
  const met = new Set();
  const meet = (names) => names.forEach((a, k) => names.slice(k + 1).forEach((b) => met.add(pairOf(a, b))));
  const news = (name, others) => others.filter((other) => !met.has(pairOf(name, other))).length;

  function* casesOf(row, equation, sample) {
    const base = [row.name, equation];
    // A key means something else to each family of kernels, so it meets the others anew there.
    // An adaptive row has the keys or the limiters of its uniform twin.
    const { name: family } = SCHEMES.findLast(({ keys, limiters }) => keys === row.keys || limiters === row.limiters);
    const own = (option) => (option.factor.startsWith('scheme.') ? `${family}: ${option.name}` : option.name);
    const options = optionsFor(row, sample).map((option) => ({ ...option, name: own(option) }));
    const verdicts = new Map();
    const fits = (chosen) => {
      const key = chosen.map(({ name }) => name).join();
      return (verdicts.has(key) ? verdicts : verdicts.set(key, accepted(row, sample, chosen))).get(key);
    };
    const refused = new Set(options.filter((option) => news(option.name, base) > 0 && !fits([option])));
    const seeds = options.flatMap((a, k) => [
      [a],
      ...options.slice(k + 1).flatMap((b) => (a.factor === b.factor ? [] : [[a, b]])),
    ]);
    for (const seed of seeds.toSorted((a, b) => a.length - b.length)) {
      const isNew = news(seed[0].name, seed[1] ? [seed[1].name] : base) > 0;
      if (!isNew || seed.some((option) => refused.has(option))) continue;
      if (!fits(seed)) continue;
      const namesOf = (chosen) => [...base, ...chosen.map(({ name }) => name)];
      const complete = (isAllowed) => {
        const chosen = [...seed];
        for (const factor of new Set(options.map((option) => option.factor))) {
          if (chosen.some((option) => option.factor === factor)) continue;
          const gain = ({ name }) => news(name, namesOf(chosen));
          const best = options
            .filter((option) => option.factor === factor && !refused.has(option) && gain(option) > 0)
            .toSorted((a, b) => gain(b) - gain(a))
            .find((option) => isAllowed([...chosen, option]));
          if (best) chosen.push(best);
        }
        return chosen;
      };
      // Most options go together, so checking each in turn is left for when they do not.
      const hopeful = complete(() => true);
      const chosen = fits(hopeful) ? hopeful : complete(fits);
      const [checked, names] = [fits(chosen), namesOf(chosen)];
      const type = checked.problem.equation.type;
      const fields = fieldsOf(checked.problem)
        .map(({ name }) => name)
        .filter(
          (name, k) => news(`field ${name}`, [row.name, type]) > 0 || (k === 0 && news(row.name, [equation]) > 0),
        );
      for (const name of fields) [row.name, type].forEach((other) => met.add(pairOf(`field ${name}`, other)));
      meet(names);
      yield { label: names.join(', '), checked, fields };
    }
  }

  // Adaptive grids take longest to set up, so they get the pairs that are left.
  const isAdaptive = ({ meshes }) => Number(meshes.includes('adaptive'));
  for (const row of SCHEMES.filter(({ gpu }) => gpu).toSorted((a, b) => isAdaptive(a) - isAdaptive(b))) {
    const samples = new Map(solvedBy(row).map(([{ equation, mesh }, sample]) => [`${equation} ${mesh}`, sample]));
    for (const sample of [...samples.values()].filter((each) => !gpuObjection(each))) {
      for (const [equation, variant] of variantsOf(row, sample)) yield* casesOf(row, equation, variant);
    }
  }
}
