import type { CellTable } from '../run/solve.js';

/**
 * The L1 distance of a variable on an adaptive grid from a uniform grid of its finest level, over that one's L1 norm.
 * Each fine cell is compared with the cell that covers it, so detail that the adaptive grid lacks counts against it.
 */
export function distanceFromUniform(adaptive: CellTable, uniform: CellTable, variable: string): number {
  const columns = uniform.y.findIndex((y) => y !== uniform.y[0]);
  const [dx, dy] = [uniform.x[1] - uniform.x[0], uniform.y[columns] - uniform.y[0]];
  let [distance, norm] = [0, 0];
  adaptive[variable].forEach((value, cell) => {
    const across = Math.round(Math.sqrt(adaptive.area[cell] / uniform.area[0]));
    const i = Math.round((adaptive.x[cell] - uniform.x[0]) / dx - (across - 1) / 2);
    const j = Math.round((adaptive.y[cell] - uniform.y[0]) / dy - (across - 1) / 2);
    for (let k = 0; k < across ** 2; k++) {
      const fine = uniform[variable][(j + Math.floor(k / across)) * columns + i + (k % across)];
      distance += Math.abs(value - fine);
      norm += Math.abs(fine);
    }
  });
  return distance / norm;
}
