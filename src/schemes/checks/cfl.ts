/** Warns of a CFL number beyond the limit that is known for a scheme. */
export function warnBeyondCfl(
  cfl: number,
  limit: number,
  scheme: string,
  warn: (message: string) => void,
  promise: string = 'is stable',
): void {
  if (cfl > limit) warn(`scheme.cfl is ${cfl}, but ${scheme} ${promise} only up to ${limit}.`);
}
