import type { Layout } from '../../../storage/polygons/layout.js';

/**
 * Per unknown, the largest trace of the inverse second moments among its cells. Diffusion damps no mode of a cell
 * faster than about twice that times the diffusivity, whatever the cell's shape.
 */
export function measureSharpness({ mesh, offsets, next, areas, slotPoints, unknowns }: Layout): Float64Array {
  const sharpness = new Float64Array(unknowns);
  areas.forEach((area, cell) => {
    const [first, end] = [mesh.cellStarts[cell], mesh.cellStarts[cell + 1]];
    let [xx, xy, yy] = [0, 0, 0];
    for (let corner = first; corner < end; corner++) {
      const [ax, ay] = [offsets[2 * corner], offsets[2 * corner + 1]];
      const [bx, by] = [offsets[2 * next[corner]], offsets[2 * next[corner] + 1]];
      const share = (ax * by - ay * bx) / (12 * area);
      xx += share * (ax * ax + ax * bx + bx * bx);
      xy += share * (ax * ay + (ax * by + ay * bx) / 2 + bx * by);
      yy += share * (ay * ay + ay * by + by * by);
    }
    sharpness[cell] = (xx + yy) / (xx * yy - xy * xy);
    for (let slot = 2 * first; slot < 2 * end; slot++)
      sharpness[slotPoints[slot]] = Math.max(sharpness[slotPoints[slot]], sharpness[cell]);
  });
  return sharpness;
}
