import type { Layout } from './layout.js';

/**
 * Writes four words per corner, which kernels and views read: its vertex; twice the edge that follows it, plus one if
 * that edge's normal points into the cell; and its place from the centroid.
 */
export function packCorners(
  words: Uint32Array,
  { slotPoints, cornerEdges, edgeCorners, offsets }: Layout,
): Uint32Array {
  const floats = new Float32Array(words.buffer);
  cornerEdges.forEach((edge, corner) => {
    words[4 * corner] = slotPoints[2 * corner];
    words[4 * corner + 1] = 2 * edge + Number(edgeCorners[edge] !== corner);
    floats[4 * corner + 2] = offsets[2 * corner];
    floats[4 * corner + 3] = offsets[2 * corner + 1];
  });
  return words;
}
