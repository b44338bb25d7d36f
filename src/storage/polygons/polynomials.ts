import { triangleFrames, type Polynomials, type Spot } from '../../numerics/gauges/spots.js';
import type { Problem } from '../../solver/problem.js';
import type { Layout } from './layout.js';

/**
 * x and y of the corners of the triangles on which the solution is a polynomial: the cells, or the fans of the polygons.
 * Those of another rank have no extent.
 */
export function fanCorners({ mesh, cells, next, places, ownCells }: Layout): Float64Array {
  const { nodes, cellNodes } = mesh;
  const isFan = mesh.kind === 'polygons';
  const corners = new Float64Array((isFan ? 6 : 2) * cellNodes.length);
  for (let corner = mesh.cellStarts[ownCells[0]]; corner < mesh.cellStarts[ownCells[1]]; corner++) {
    for (let axis = 0; axis < 2; axis++) {
      corners[(isFan ? 6 * corner + 2 : 2 * corner) + axis] = nodes[2 * cellNodes[corner] + axis];
      if (!isFan) continue;
      corners[6 * corner + axis] = places[2 * cells[corner] + axis];
      corners[6 * corner + 4 + axis] = nodes[2 * cellNodes[next[corner]] + axis];
    }
  }
  return corners;
}

/** Of the accepted state, which `unknowns` gives. The twin of shaders/storage/polygons/field.wgsl.ts. */
export function polygonPolynomials(
  layout: Layout,
  { equation: { size }, axisymmetric }: Problem,
  unknowns: () => Float64Array,
): Polynomials {
  const { mesh, cells, slotPoints, next, offsets, areas, places } = layout;
  const isTriangles = mesh.kind === 'triangles';
  const cellOf = ({ element }: Spot): number => (isTriangles ? element : cells[element]);
  const average = (out: Float64Array, spot: Spot): void => {
    for (let k = 0, state = unknowns(); k < size; k++) out[k] = state[cellOf(spot) * size + k];
  };
  const mean = new Float64Array(size);
  const addExcess = (out: Float64Array, slot: number, weight: number): void => {
    const [state, point] = [unknowns(), slotPoints[slot] * size];
    for (let k = 0; k < size; k++) out[k] += weight * (state[point + k] - mean[k]);
  };

  // The average of a ring is that over its volume, and leans outwards from the mean over the area.
  const removeLean = (out: Float64Array, cell: number): void => {
    const [ofEnds, ofMiddle] = isTriangles ? [0.075, 0.2] : [1 / 12, 1 / 6];
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const [ax, ay, bx, by] = [corner, next[corner]].flatMap((k) => [offsets[2 * k], offsets[2 * k + 1]]);
      const share = (ay * bx - ax * by) / (2 * areas[cell] * places[2 * cell + 1]);
      addExcess(out, 2 * corner, share * ofEnds * ay);
      addExcess(out, 2 * corner + 1, share * ofMiddle * (ay + by));
      addExcess(out, 2 * next[corner], share * ofEnds * by);
    }
    mean.set(out);
  };

  // The quadratic through the six points, and the cubic bubble that gives it the average.
  const addTriangle = (out: Float64Array, { element, a, b }: Spot): void => {
    const barycentric = [1 - a - b, a, b];
    barycentric.forEach((share, k) => {
      addExcess(out, 6 * element + 2 * k, share * (2 * share - 1));
      addExcess(out, 6 * element + 2 * k + 1, 4 * share * barycentric[(k + 1) % 3] - 20 * (1 - a - b) * a * b);
    });
  };

  // The quadratic that has the cell's value and slope at the centroid, and the three points of the fan's edge.
  const addFan = (out: Float64Array, { element, a, b }: Spot): void => {
    const cell = cells[element];
    const [x, y] = [0, 1].map((axis) => a * offsets[2 * element + axis] + b * offsets[2 * next[element] + axis]);
    for (let corner = mesh.cellStarts[cell]; corner < mesh.cellStarts[cell + 1]; corner++) {
      const nx = offsets[2 * next[corner] + 1] - offsets[2 * corner + 1];
      const ny = offsets[2 * corner] - offsets[2 * next[corner]];
      const inCentre = -(offsets[2 * corner] * nx + offsets[2 * corner + 1] * ny) * (1 - (a + b) ** 2);
      const weight = (inCentre + 2 * (1 - a - b) * (x * nx + y * ny)) / (12 * areas[cell]);
      addExcess(out, 2 * corner, weight);
      addExcess(out, 2 * corner + 1, 4 * weight);
      addExcess(out, 2 * next[corner], weight);
    }
    addExcess(out, 2 * element, a * (a - b));
    addExcess(out, 2 * element + 1, 4 * a * b);
    addExcess(out, 2 * next[element], b * (b - a));
  };

  return {
    kind: 'triangles',
    frames: triangleFrames(fanCorners(layout)),
    average,
    value(out, spot) {
      average(mean, spot);
      out.set(mean);
      if (axisymmetric) removeLean(out, cellOf(spot));
      (isTriangles ? addTriangle : addFan)(out, spot);
    },
  };
}
