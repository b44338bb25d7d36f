import { sourceOf } from '../../src/case/source.js';
import { checkCase } from '../../src/index.js';

/** The tests name its lines by number. */
export const CLEAN = `title: Sod's tube
equation: { type: euler, gamma: 1.4 }
mesh: { type: cartesian, x: [-1, 1], y: [0, 1], cells: [4, 2] }
define:
  behind: x < -0.25
initial:
  rho: "behind ? 1 : 1.25e-1"
  u: -0.5
  p: 'max(1e-3, 1 - x^2)'
boundaries:
  left:
    - type: wall
      where: y < 0.5
    - type: outflow
  default: wall
time:
  end: 2e-1
output: { times: [0.05, 0.1] }
`;

export const checkFile = (contents) => checkCase(sourceOf('my.yaml', Buffer.from(contents)));

/** The clean case with one passage replaced. */
export function edited(passage, replacement) {
  if (!CLEAN.includes(passage)) throw new Error(`The clean case has no ${passage}.`);
  return CLEAN.replace(passage, () => replacement);
}
