import { fieldFunction } from '../expression/evaluate.js';
import { boundingBox } from '../mesh/geometry.js';
import { gridLine } from '../mesh/mesh.js';
import type { Problem } from '../solver/problem.js';

const BOXES = 32;
const SAMPLES_PER_SIDE = 8;
/** The flux out of the boxes is suspect above these shares of the terms that should cancel in it, and of the field. */
const UNCANCELLED = 0.25;
const NEGLIGIBLE = 1e-4;

/** Warns if the initial magnetic field is far from divergence-free, by its flux out of a coarse grid of boxes. */
export function checkSolenoidal({ equation, mesh, initialFormulas }: Problem, warn: (message: string) => void): void {
  if (!equation.divergence) return;
  const { component } = equation.divergence;
  const field = fieldFunction(initialFormulas.slice(component, component + 2));
  const { x, y } = boundingBox(mesh);
  const lengths = mesh.kind === 'line' ? [1, 0] : [y[1] - y[0], x[1] - x[0]];
  const value = new Float64Array(2);
  const fluxThrough = (axis: number, i: number, j: number): number => {
    let sum = 0;
    for (let sample = 0.5; sample < SAMPLES_PER_SIDE; sample++) {
      const along = sample / SAMPLES_PER_SIDE;
      field(value, 0, gridLine(x, BOXES, i + axis * along), gridLine(y, BOXES, j + (1 - axis) * along), 0);
      sum += value[axis];
    }
    return sum * lengths[axis];
  };
  let [net, terms, size] = [0, 0, 0];
  for (let j = 0; j < BOXES; j++) {
    for (let i = 0; i < BOXES; i++) {
      const [west, south] = [fluxThrough(0, i, j), fluxThrough(1, i, j)];
      const [inX, inY] = [fluxThrough(0, i + 1, j) - west, fluxThrough(1, i, j + 1) - south];
      if (!Number.isFinite(inX + inY)) continue;
      net += Math.abs(inX + inY);
      terms += Math.abs(inX) + Math.abs(inY);
      size += Math.abs(west) + Math.abs(south);
    }
  }
  if (net > UNCANCELLED * terms && net > NEGLIGIBLE * size) {
    warn('The initial field is far from divergence-free, which no scheme can mend. Derive Bx and By from a potential.');
  }
}
