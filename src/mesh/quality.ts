import { cellCount, measurePolygon } from './geometry.js';
import type { UnstructuredMesh } from './mesh.js';

export interface MeshQuality {
  readonly area: number;
  readonly shortestEdge: number;
  readonly longestEdge: number;
  /** A cell's quality is its area over that of the regular polygon with its perimeter and number of sides. */
  readonly worstQuality: number;
  /** The centroid of the worst cell. */
  readonly worstAt: readonly [number, number];
}

export function measureQuality(mesh: UnstructuredMesh): MeshQuality {
  const { nodes, cellStarts, cellNodes } = mesh;
  const measures = new Float64Array(3);
  let [area, shortestEdge, longestEdge, worstQuality, worstCell] = [0, Infinity, 0, Infinity, 0];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    const sides = cellStarts[cell + 1] - cellStarts[cell];
    let perimeter = 0;
    for (let k = 0; k < sides; k++) {
      const a = 2 * cellNodes[cellStarts[cell] + k];
      const b = 2 * cellNodes[cellStarts[cell] + ((k + 1) % sides)];
      const length = Math.hypot(nodes[b] - nodes[a], nodes[b + 1] - nodes[a + 1]);
      shortestEdge = Math.min(shortestEdge, length);
      longestEdge = Math.max(longestEdge, length);
      perimeter += length;
    }
    measurePolygon(measures, mesh, cell);
    area += measures[2];
    const quality = (4 * sides * Math.tan(Math.PI / sides) * measures[2]) / (perimeter * perimeter);
    if (quality < worstQuality) [worstQuality, worstCell] = [quality, cell];
  }
  measurePolygon(measures, mesh, worstCell);
  return { area, shortestEdge, longestEdge, worstQuality, worstAt: [measures[0], measures[1]] };
}
