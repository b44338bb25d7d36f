import type { Problem } from '../../solver/problem.js';

/** Warns of a step beyond a limit, whether scheme.cfl or time.step sets it. `rate` is known for linear problems. */
export function warnOfLargeStep(
  { fixedStep }: Problem,
  cfl: number,
  {
    limit,
    rate = 0,
    consequence = 'the scheme may be unstable',
  }: { limit: number; rate?: number; consequence?: string },
  warn: (message: string) => void,
): void {
  const actual = fixedStep === undefined ? cfl : fixedStep * rate;
  if (actual <= limit * (1 + 1e-9)) return;
  const key = fixedStep === undefined ? 'scheme.cfl' : 'time.step';
  warn(`The CFL number is ${Number(actual.toPrecision(3))}, and above ${limit} ${consequence}. Lower ${key}.`);
}
