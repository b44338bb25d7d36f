import { atMost, finding, near, type Check, type Expectation } from '../method.js';

/** Viscous flow past bodies, on triangles. */

const between = (least: number, most: number): Expectation => ({
  text: `${least} to ${most}`,
  holds: (value) => least <= value && value <= most,
});

/** Blasius' f″(0), with which f‴ + f·f″/2 = 0 gives f′ = 1 far from the wall. */
const WALL_SHEAR = 0.332057;

/** u/U at η = y·√(U/νx), by the midpoint rule. */
function blasius(eta: number): number {
  const steps = 2000;
  const rates = ([f, u, shear]: number[]): number[] => [u, shear, (-f * shear) / 2];
  const moved = (from: number[], by: number[], share: number): number[] =>
    from.map((value, k) => value + (share * eta * by[k]) / steps);
  let values = [0, 0, WALL_SHEAR];
  for (let step = 0; step < steps; step++) values = moved(values, rates(moved(values, rates(values), 0.5)), 1);
  return values[1];
}

/** The times at which a signal rises through zero. */
function risingTimes(times: ArrayLike<number>, values: ArrayLike<number>): number[] {
  return Array.from(times).flatMap((time, k) =>
    values[k] < 0 && values[k + 1] >= 0 ? time + ((times[k + 1] - time) * values[k]) / (values[k] - values[k + 1]) : [],
  );
}

const checks: Check[] = [
  {
    name: 'flat plate',
    async run({ solve }) {
      const { checked, probes, surfaces } = await solve('flat-plate', {}, 'gpu');
      const viscosity = Number(checked.description.equation.viscosity);
      const profile = Object.entries(checked.description.output.probes!).map(([name, [x, y]]) => {
        const eta = y / Math.sqrt(viscosity * x);
        const expected = near(Number(blasius(eta).toPrecision(4)), 0.03);
        return finding(
          `u at η = ${Number(eta.toPrecision(3))}`,
          probes![`${name}_u`].at(-1)!,
          expected,
          'exact solution',
        );
      });
      // Blasius' solution does not hold at the leading edge.
      const { x, Cf } = surfaces!.plate;
      const errors = Array.from(x, (at, k) =>
        at < 0.3 ? 0 : Cf[k] / (2 * WALL_SHEAR * Math.sqrt(viscosity / at)) - 1,
      );
      const friction = Math.max(...errors.map(Math.abs));
      return [...profile, finding('relative error of Cf from x = 0.3 on', friction, atMost(0.03), 'exact solution')];
    },
  },
  {
    name: 'cylinder at Re = 40',
    async run({ solve }) {
      const { forces } = await solve('cylinder-re-40', {}, 'gpu');
      const drags = Array.from(forces!.cylinder_cd);
      const late = drags.slice(Math.floor(0.9 * drags.length));
      return [
        finding('least drag coefficient in the last tenth', Math.min(...late), between(1.5, 1.6), 'paper'),
        finding('greatest', Math.max(...late), between(1.5, 1.6), 'paper'),
      ];
    },
  },
  {
    name: 'cylinder at Re = 100',
    async run({ solve }) {
      const { forces } = await solve('cylinder-re-100', {}, 'gpu');
      const [first, , last] = risingTimes(forces!.time, forces!.cylinder_cl).slice(-3);
      return [finding('Strouhal number of the last two periods', 2 / (last - first), between(0.16, 0.17), 'paper')];
    },
  },
];

export const boundaryLayerChecks: Check[] = checks.map((check) => ({ ...check, fullOnly: true }));
