import { gauss } from '../math/quadrature.js';
import type { Polygons } from './mesh.js';

/** Visits quadrature points of a cell, whose weights add up to one. */
export type CellRule = (
  cell: number,
  x: number,
  y: number,
  area: number,
  visit: (x: number, y: number, weight: number) => void,
) => void;

/** A Gauss rule with `count` nodes per direction on each triangle of the fan about a cell's centroid. */
export function fanRule(polygons: Polygons, count: number): CellRule {
  const { nodes, weights } = gauss(count);
  const { cellStarts, cellNodes } = polygons;
  return (cell, x, y, area, visit) => {
    for (let k = cellStarts[cell]; k < cellStarts[cell + 1]; k++) {
      const next = cellNodes[k + 1 < cellStarts[cell + 1] ? k + 1 : cellStarts[cell]];
      const [ax, ay] = [polygons.nodes[2 * cellNodes[k]] - x, polygons.nodes[2 * cellNodes[k] + 1] - y];
      const [bx, by] = [polygons.nodes[2 * next] - x, polygons.nodes[2 * next + 1] - y];
      const twiceShare = (ax * by - ay * bx) / area;
      for (let a = 0; a < count; a++) {
        for (let b = 0; b < count; b++) {
          const [out, along] = [nodes[a], nodes[b]];
          const weight = twiceShare * out * weights[a] * weights[b];
          visit(x + out * (ax + along * (bx - ax)), y + out * (ay + along * (by - ay)), weight);
        }
      }
    }
  };
}

/** A rule for the mean over the ring that a cell sweeps about the x axis. */
export const ringRule =
  (rule: CellRule): CellRule =>
  (cell, x, y, area, visit) =>
    rule(cell, x, y, area, (nodeX, nodeY, weight) => visit(nodeX, nodeY, (weight * nodeY) / y));
