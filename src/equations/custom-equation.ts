import { Evaluator, SITE_NAMES } from '../expression/evaluate.js';
import type { Formula } from '../expression/formula.js';
import { changeOf, deriveFormulas, NORMAL, rescaleLaw, type CustomLaw, type PerAxis } from './custom-law.js';
import { customWgsl } from './custom-wgsl.js';
import type { Equation, Site, StateFault, StateMap, StateProbe } from './equation.js';
import { scalarWaves } from './scalar.js';

const NOWHERE: Site = { x: 0, y: 0, t: 0 };

/** Formulas of a site, a state and further inputs. */
class StateFormulas extends Evaluator {
  private readonly size: number;

  constructor(formulas: readonly Formula[], variables: readonly string[], further: readonly string[] = []) {
    super(formulas, [...SITE_NAMES, ...variables, ...further]);
    this.size = variables.length;
  }

  setFurther(values: Float64Array, j: number): void {
    const first = 3 + this.size;
    for (let k = first; k < this.inputs.length; k++) this.inputs[k] = values[j + k - first];
  }

  evaluateAt(out: Float64Array, o: number, state: Float64Array, i: number, site: Site): void {
    const { inputs } = this;
    inputs[0] = site.x;
    inputs[1] = site.y;
    inputs[2] = site.t;
    for (let k = 0; k < this.size; k++) inputs[3 + k] = state[i + k];
    this.evaluate(out, o);
  }
}

/** The combination nx·X + ny·Y of formulas per axis. An axis across the normal is not evaluated. */
class AlongNormal {
  readonly axes: readonly StateFormulas[];
  private readonly alongX: Float64Array;
  private readonly alongY: Float64Array;

  constructor(formulas: PerAxis, variables: readonly string[], further?: readonly string[]) {
    this.axes = formulas.map((list) => new StateFormulas(list, variables, further));
    [this.alongX, this.alongY] = formulas.map((list) => new Float64Array(list.length));
  }

  evaluate(out: Float64Array, o: number, state: Float64Array, i: number, nx: number, ny: number, site: Site): void {
    const { axes, alongX, alongY } = this;
    if (nx !== 0) axes[0].evaluateAt(alongX, 0, state, i, site);
    if (ny !== 0) axes[1].evaluateAt(alongY, 0, state, i, site);
    for (let k = 0; k < alongX.length; k++)
      out[o + k] = (nx === 0 ? 0 : nx * alongX[k]) + (ny === 0 ? 0 : ny * alongY[k]);
  }
}

/** Finds what is wrong with a law in a state that the case gives, which is where mistakes in typing it first show. */
function faultFinder({ variables, flux, speed, positive }: CustomLaw): NonNullable<Equation['findFault']> {
  const notFinite = 'It must be finite: look for a division by zero, or a root or logarithm of a negative number.';
  const tests = [
    ...positive.map(({ name, formula }) => ({
      formula,
      holds: (value: number) => value > 0,
      fault: { subject: name, advice: 'equation.positive says that it must be positive.' },
    })),
    ...speed.map((formula, axis) => ({
      formula,
      holds: (value: number) => value >= 0,
      fault: {
        subject: 'the speed',
        advice: 'It must bound the size of every wave speed, so it cannot be negative: use abs(...).',
        path: ['equation', 'speed', 'xy'[axis]],
      },
    })),
    ...flux.flatMap((list, axis) =>
      list.map((formula, k) => ({
        formula,
        holds: () => true,
        fault: { subject: 'the flux', advice: notFinite, path: ['equation', 'flux', 'xy'[axis], k] },
      })),
    ),
  ];
  const formulas = new StateFormulas(
    tests.map(({ formula }) => formula),
    variables,
  );
  const values = new Float64Array(tests.length);
  return (state, i, site): StateFault | undefined => {
    formulas.evaluateAt(values, 0, state, i, site);
    for (let k = 0; k < tests.length; k++) {
      if (!Number.isFinite(values[k])) return { ...tests[k].fault, value: values[k], advice: notFinite };
      if (!tests[k].holds(values[k])) return { ...tests[k].fault, value: values[k] };
    }
    return undefined;
  };
}

/** The equation of a law that a user has typed. Its primitive and conserved variables are the same. */
export function customEquation(law: CustomLaw): Equation {
  const { variables, vectors } = law;
  const size = variables.length;
  const derived = deriveFormulas(law);
  const flux = new AlongNormal(law.flux, variables);
  const speed = new AlongNormal(derived.speed, variables);
  const product = new AlongNormal(derived.jacobianProduct, variables, variables.map(changeOf));
  const slope = derived.slope && new AlongNormal(derived.slope, variables);
  const divergence = derived.fluxDivergence && new StateFormulas(derived.fluxDivergence, variables);
  const mirror = new StateFormulas(derived.mirror, variables, NORMAL);
  const scratch = new Float64Array(2);
  const copy: StateMap = (out, o, state, i) => {
    for (let k = 0; k < size; k++) out[o + k] = state[i + k];
  };
  const probe = (list: readonly Formula[]): StateProbe => {
    const formulas = new StateFormulas(list, variables);
    return (out, state, i) => formulas.evaluateAt(out, 0, state, i, NOWHERE);
  };

  return {
    type: 'custom',
    size,
    primitives: variables,
    conserved: variables,
    optional: Object.values(vectors).flat(),
    vectors,
    parameters: {},
    wgsl: customWgsl(law, derived),
    toConserved: copy,
    toPrimitive: copy,
    flux: (out, o, state, i, nx, ny, site) => flux.evaluate(out, o, state, i, nx, ny, site),
    speed(state, i, nx, ny, site) {
      speed.evaluate(scratch, 0, state, i, Math.abs(nx), Math.abs(ny), site);
      return scratch[0];
    },
    mirror(out, o, state, i, nx, ny) {
      scratch[0] = nx;
      scratch[1] = ny;
      mirror.setFurther(scratch, 0);
      mirror.evaluateAt(out, o, state, i, NOWHERE);
    },
    refusesWalls: law.mirror
      ? undefined
      : 'a wall needs to know what it reflects. Give equation.vectors, such as { momentum: [mx, my] }, or equation.mirror.',
    monitored: derived.monitored,
    positiveCount: law.positive.length,
    monitor: probe(derived.monitor),
    monitorScale: probe(derived.monitorScale),
    jacobianProduct(out, o, state, i, vector, j, nx, ny, site) {
      product.axes[0].setFurther(vector, j);
      product.axes[1].setFurther(vector, j);
      product.evaluate(out, o, state, i, nx, ny, site);
    },
    fluxDivergence: divergence && ((out, o, state, i, site) => divergence.evaluateAt(out, o, state, i, site)),
    waves:
      slope &&
      scalarWaves((state, i, nx, ny, site) => {
        slope.evaluate(scratch, 0, state, i, nx, ny, site);
        return scratch[0];
      }),
    findFault: faultFinder(law),
    rescale(magnitudes) {
      const { law: rescaled, units } = rescaleLaw(law, magnitudes);
      return { equation: customEquation(rescaled), primitive: units, conserved: units };
    },
  };
}
