import { FRAME_WORDS } from '../../shaders/view/cells.wgsl.js';
import type { Buffers } from '../gpu/buffers.js';
import { cellSize } from '../mesh/mesh.js';
import type { FieldBuffer, GpuField, GridPart, TrianglePart } from '../solver/field.js';
import { locateInTiles, locateInTriangles, type Point, type Segment, type Spot } from './locate.js';

/** A part of a field, with the geometry of its tiles or triangles on the GPU. */
export interface PlacedPart {
  readonly buffers: readonly FieldBuffer[];
  readonly frames: GPUBuffer;
  readonly elements: number;
  /** Of the largest element. */
  readonly cells: number;
  locate(segment: Segment): Map<number, Spot>;
}

type Placement = Omit<PlacedPart, 'buffers'>;

const FRAME_FLOATS = 4 * FRAME_WORDS;

/** Where the tiles or triangles of a field lie. It follows an adaptive mesh, and works in solver units. */
export class Layout {
  private placements = new Map<object, Placement>();

  /** Frames are relative to `corner`, so that a small domain far from the origin keeps its digits. */
  constructor(
    private readonly field: GpuField,
    readonly corner: Point,
    private readonly buffers: Buffers,
  ) {}

  parts(): PlacedPart[] {
    const known = this.placements;
    this.placements = new Map();
    const parts = this.field.parts().map((part): PlacedPart => {
      const geometry = 'tiles' in part ? part.tiles : part.corners;
      const placement = known.get(geometry) ?? ('tiles' in part ? this.placeTiles(part) : this.placeTriangles(part));
      known.delete(geometry);
      this.placements.set(geometry, placement);
      return { ...placement, buffers: part.buffers };
    });
    for (const { frames } of known.values()) this.buffers.release(frames);
    return parts.filter(({ elements }) => elements > 0);
  }

  private placeTiles({ tiles }: GridPart): Placement {
    const [x, y] = this.corner;
    const frames = new Float32Array(FRAME_FLOATS * tiles.length);
    for (const [k, tile] of tiles.entries()) {
      frames.set([tile.x[0] - x, tile.y[0] - y, ...cellSize(tile), ...tile.cells, tile.level], FRAME_FLOATS * k);
    }
    return {
      frames: this.buffers.create('frames', frames),
      elements: tiles.length,
      cells: tiles.reduce((most, { cells }) => Math.max(most, cells[0] * cells[1]), 0),
      locate: (segment) => locateInTiles(tiles, segment),
    };
  }

  private placeTriangles({ corners, innerEdges }: TrianglePart): Placement {
    const elements = corners.length / 6;
    const frames = new Float32Array(FRAME_FLOATS * elements);
    for (let k = 0; k < elements; k++) {
      for (let axis = 0; axis < 2; axis++) {
        const [from, to] = [6 * k + axis, FRAME_FLOATS * k + axis];
        frames[to] = corners[from] - this.corner[axis];
        frames[to + 4] = corners[from + 2] - corners[from];
        frames[to + 6] = corners[from + 4] - corners[from];
      }
      frames[FRAME_FLOATS * k + 2] = innerEdges?.[k] ?? 0;
    }
    const locate = (segment: Segment): Map<number, Spot> => locateInTriangles(corners, segment);
    return { frames: this.buffers.create('frames', frames), elements, cells: 1, locate };
  }
}
