import { SIDES } from '../../mesh/mesh.js';
import type { AddressedFace } from '../../numerics/gauges/gpu-loads.js';
import { OBSTACLES, type Point } from '../../solver/gauges.js';
import { patchX, patchY, solidTest, type Patch } from './layout.js';
import type { Patches } from './patches.js';

/** A side of a cell of the fluid. Its address is its block, its patch in that times four plus its side, and its cell. */
export interface GridFace extends AddressedFace {
  readonly patch: Patch;
  readonly i: number;
  readonly j: number;
  readonly side: number;
}

/** By side: the step to the cell beyond it, and its two ends in the unit cell, anticlockwise. */
const SIDE_SHAPES = [
  [-1, 0, 0, 1, 0, 0],
  [1, 0, 1, 0, 1, 1],
  [0, -1, 0, 0, 1, 0],
  [0, 1, 1, 1, 0, 1],
];

/** The cells of a patch, with their sides, that lie on a boundary. */
function* sidesOn(
  name: string,
  { cells: [nx, ny], boundarySides }: Patch,
  isSolid: (i: number, j: number) => boolean,
): Iterable<[i: number, j: number, side: number]> {
  if (name === OBSTACLES) {
    for (let j = 0; j < ny; j++) {
      for (let i = 0; i < nx; i++) {
        if (isSolid(i, j)) continue;
        for (let side = 0; side < 4; side++)
          if (isSolid(i + SIDE_SHAPES[side][0], j + SIDE_SHAPES[side][1])) yield [i, j, side];
      }
    }
    return;
  }
  const side = SIDES.findIndex((each) => each === name);
  for (let k = 0; boundarySides & (1 << side) && k < (side < 2 ? ny : nx); k++) {
    const [i, j] = side < 2 ? [side * (nx - 1), k] : [k, (side - 2) * (ny - 1)];
    if (!isSolid(i, j)) yield [i, j, side];
  }
}

function listFaces({ problem, blocks }: Patches): GridFace[] {
  return problem.gauges!.boundaries.flatMap((name, boundary) =>
    blocks.flatMap(({ patches, overlap }, block) =>
      (overlap ? [] : patches).flatMap((patch, index) => {
        const isSolid = solidTest(problem, patch);
        const sides = sidesOn(name, patch, (i, j) => isSolid(patch.first[0] + i, patch.first[1] + j));
        return Array.from(sides, ([i, j, side]): GridFace => {
          const end = (k: number): Point => [
            patchX(patch, i + SIDE_SHAPES[side][k]),
            patchY(patch, j + SIDE_SHAPES[side][k + 1]),
          ];
          return { boundary, from: end(2), to: end(4), patch, i, j, side, address: [block, 4 * index + side, i, j] };
        });
      }),
    ),
  );
}

const listed = new WeakMap<Patches, GridFace[]>();

/** The faces of the boundaries that the problem's gauges name. */
export function facesOf(patches: Patches): readonly GridFace[] {
  return listed.get(patches) ?? listed.set(patches, listFaces(patches)).get(patches)!;
}
