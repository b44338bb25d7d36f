import type { Equation } from '../../equations/equation.js';
import type { Fan } from '../../equations/riemann/fan.js';
import { riemannSolver, SYSTEMS_WITH_RIEMANN_SOLVER } from '../../equations/riemann/table.js';
import { dependsOn, OPERATIONS } from '../../expression/formula.js';
import { gridLine } from '../../mesh/mesh.js';
import { DRIVEN, WALL } from '../../numerics/boundaries/kind.js';
import { kindNamed } from '../../numerics/boundaries/table.js';
import { shorten } from '../states.js';
import { refuse, stateAlong, type AxisSolution, type Profile, type Setting } from './profile.js';

const SAMPLES = 8192;
const MOST_JUMPS = 256;

interface Jump {
  readonly place: number;
  readonly left: readonly number[];
  readonly right: readonly number[];
}

const isSame = (a: readonly number[], b: readonly number[]): boolean => a.every((value, k) => value === b[k]);

function innerJumps({ ends, at }: Profile): { jumps: Jump[]; first: number[]; last: number[] } {
  const jumps: Jump[] = [];
  let low = gridLine(ends, SAMPLES, 0.5);
  const first = at(low);
  let left = first;
  for (let k = 1; k < SAMPLES; k++) {
    const next = gridLine(ends, SAMPLES, k + 0.5);
    while (!isSame(left, at(next))) {
      let high = next;
      for (let halving = 0; halving < 64; halving++) {
        const middle = (low + high) / 2;
        if (isSame(left, at(middle))) low = middle;
        else high = middle;
      }
      // A value that is given to the jump itself, as sign(x) does, is no state of its own.
      low = Math.min(high + 1e-13 * (ends[1] - ends[0]), next);
      jumps.push({ place: high, left, right: (left = at(low)) });
      if (jumps.length > MOST_JUMPS) refuse('riemann needs an initial state that is constant between jumps.');
    }
    low = next;
  }
  return { jumps, first, last: left };
}

/** What lies beyond an end, if that can send or reflect waves. */
function outerState(equation: Equation, profile: Profile, end: number, inner: number[]): number[] | undefined {
  const { axis, rules, ends } = profile;
  const rule = rules[end];
  const kind = rule && kindNamed(rule.kind);
  if (kind?.role !== WALL && kind?.role !== DRIVEN) return undefined;
  const [outer, given] = [Float64Array.from(inner), new Float64Array(equation.size)];
  equation.toConserved(outer, 0, outer, 0);
  const conserved = [...outer];
  if (rule!.state) equation.toConserved(given, 0, Float64Array.from(stateAlong(rule!.state, axis)(ends[end])), 0);
  const [x, y] = [0, 0].with(axis, ends[end]);
  const [nx, ny] = [0, 0].with(axis, 2 * end - 1);
  kind.outerState(equation)(outer, 0, given, nx, ny, { x, y, t: 0 });
  // A wall that sends no wave still reflects those that come.
  if (isSame([...outer], conserved)) return kind.role === WALL ? inner : undefined;
  equation.toPrimitive(outer, 0, outer, 0);
  return [...outer];
}

/** The fans of all jumps of piecewise constant data, side by side. That is exact until two of them meet. */
export function riemannSolution({ equation, endTime }: Setting, profile: Profile): AxisSolution {
  const solver =
    riemannSolver(equation, profile.axis) ??
    refuse(`riemann is known for scalar laws and for ${SYSTEMS_WITH_RIEMANN_SOLVER.join(', ')}.`);
  const { ends, isPeriodic, rules } = profile;
  if (rules.some((rule) => rule?.where || dependsOn(rule?.state ?? [], 't'))) return 'a boundary varies';
  // Where only some variables are given, the outer state changes with the waves that it sends.
  if (rules.some((rule) => rule?.state && kindNamed(rule.kind).takes !== 'state')) return 'a boundary follows the flow';
  const { jumps, first, last } = innerJumps(profile);
  const before = isPeriodic ? (isSame(first, last) ? undefined : last) : outerState(equation, profile, 0, first);
  const after = outerState(equation, profile, 1, last);
  if (before) jumps.unshift({ place: ends[0], left: before, right: first });
  if (after) jumps.push({ place: ends[1], left: last, right: after });
  if (jumps.length === 0) return () => first;

  const period = ends[1] - ends[0];
  const fans = jumps.map(({ place, left, right }): Fan & { place: number } => ({
    ...solver(left, right),
    ...(isSame(left, right) && { slowest: 0, fastest: 0 }),
    place,
  }));
  const chain = isPeriodic ? [...fans, { ...fans[0], place: fans[0].place + period }] : fans;
  const meetings = chain.slice(1).map((fan, k) => {
    const closing = chain[k].fastest - fan.slowest;
    return closing > 0 ? (fan.place - chain[k].place) / closing : Infinity;
  });
  const meeting = Math.min(...meetings);
  if (meeting < endTime) return `a wave meets another, or a boundary, at t = ${shorten(meeting)}`;

  return (place, time) => {
    if (time === 0) return profile.at(place);
    const start = fans[0].place + fans[0].slowest * time;
    const wrapped = isPeriodic ? start + OPERATIONS.mod(place - start, period) : place;
    // Between two fans the state is constant, so the middle of the gap may part them.
    const parting = (fan: Fan & { place: number }, next: Fan & { place: number }): number =>
      (fan.place + next.place + (fan.fastest + next.slowest) * time) / 2;
    const fan = chain.find((own, k) => k === chain.length - 1 || wrapped < parting(own, chain[k + 1]))!;
    return fan.sample((wrapped - fan.place) / time);
  };
}
