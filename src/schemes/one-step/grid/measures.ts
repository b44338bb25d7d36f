import { IDEAL_GAS, SOUND } from '../../../equations/abilities.js';
import { cellSize } from '../../../mesh/mesh.js';
import type { GridPiece } from '../../../solver/piece.js';
import type { Problem } from '../../../solver/problem.js';

/**
 * Integrals that show what a scheme dissipates, in the case's units. For sound: the energy ½∫(p² + |v|²). For a gas:
 * the entropy −∫ρ·ln(p/ρ^γ). For both: the vorticity ω and the enstrophy ∫ω², from the velocities at the corners.
 */
export async function measureFlow(
  pieces: AsyncIterable<GridPiece>,
  { equation, units }: Problem,
): Promise<Record<string, number>> {
  const { size } = equation;
  const [idealGas, sound] = [IDEAL_GAS.of(equation), SOUND.of(equation)];
  if (!idealGas && !sound) return {};
  const state = new Float64Array(size);
  const read = (states: Float64Array, index: number): Float64Array => {
    equation.toPrimitive(state, 0, states, index * size);
    for (let k = 0; k < size; k++) state[k] *= units.primitive[k];
    return state;
  };
  let [content, vorticity, enstrophy] = [0, 0, 0];
  for await (const piece of pieces) {
    const [nx, ny] = piece.cells;
    const [dx, dy] = cellSize(piece).map((width) => width * units.length);
    for (let cell = 0; cell < nx * ny; cell++) {
      let circulation = 0;
      for (let corner = 0; corner < 4; corner++) {
        const [east, north] = [corner & 1, corner >> 1];
        read(piece.points, cell + Math.floor(cell / nx) + east + north * (nx + 1));
        circulation += (east - 0.5) * dy * state[2] - (north - 0.5) * dx * state[1];
      }
      vorticity += circulation;
      enstrophy += (circulation * circulation) / (dx * dy);
      read(piece.averages, cell);
      const density = idealGas
        ? state[0] * (idealGas.gamma * Math.log(state[0]) - Math.log(state[3]))
        : 0.5 * (state[0] ** 2 + state[1] ** 2 + state[2] ** 2);
      content += density * dx * dy;
    }
  }
  return { [idealGas ? 'entropy' : 'energy']: content, vorticity, enstrophy };
}
