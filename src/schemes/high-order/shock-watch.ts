import { TRANSPORT } from '../../equations/abilities.js';
import type { Site } from '../../equations/equation.js';
import type { GridPiece } from '../../solver/piece.js';
import type { Problem } from '../../solver/problem.js';

/** Resolved flow stays far below this loss of wave speed across a cell, as a share of the fastest speed there. */
const STEEPEST_COMPRESSION = 0.15;

/** Where waves run into each other within one cell, which is what a shock does, if they do anywhere in a piece. */
export function findShock(
  { averages, cells: [nx, ny], x, y }: GridPiece,
  { equation }: Problem,
  t: number,
): Site | undefined {
  const { size, senseFlow, waves } = equation;
  if (TRANSPORT.of(equation)) return undefined;
  const [dx, dy] = [(x[1] - x[0]) / nx, (y[1] - y[0]) / ny];
  const site = { x: 0, y: 0, t };
  const probe = new Float64Array(4);
  const drift = (at: number, axis: number): number => {
    if (senseFlow) senseFlow(probe, averages, at);
    else waves?.waveSpeeds(probe, averages, at, 1 - axis, axis, site);
    return probe[senseFlow ? 1 + axis : 0];
  };
  for (let j = 0; j < ny; j++) {
    for (let i = 0; i < nx; i++) {
      site.x = x[0] + (i + 0.5) * dx;
      site.y = y[0] + (j + 0.5) * dy;
      const at = (j * nx + i) * size;
      let [loss, fastest] = [0, 0];
      for (let axis = 0; axis < 2; axis++) {
        if (axis === 0 ? i === nx - 1 : j === ny - 1) continue;
        const next = at + (axis === 0 ? size : nx * size);
        loss += drift(at, axis) - drift(next, axis);
        fastest = Math.max(fastest, equation.speed(averages, at, 1 - axis, axis, site));
      }
      if (loss > STEEPEST_COMPRESSION * fastest) return site;
    }
  }
  return undefined;
}
