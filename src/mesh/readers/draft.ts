import type { Scanner } from './scanner.js';

export const MOST_FILE_CELLS = 2 ** 26;

/** A list of numbers that grows. It is sized by what is read, never by what a file claims to hold. */
export class Column {
  length = 0;
  private store = new Float64Array(256);

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(2 * this.length);
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }
}

/** Edges that a file puts under one name or number. */
export interface DraftGroup {
  name: string;
  readonly aliases: string[];
  /** Three numbers per edge: the tags of its nodes, and its place in the file. */
  readonly edges: number[];
  readonly source: Scanner;
}

/** What a file says, before it is checked. Nodes go by the file's own tags, and places are positions of a scanner. */
export class Draft {
  readonly nodeTags = new Column();
  readonly nodePlaces = new Column();
  /** x, y and z of each node. */
  readonly coordinates = new Column();
  readonly cellSizes = new Column();
  readonly cellPlaces = new Column();
  /** The tags of the corner nodes of all cells. */
  readonly corners = new Column();
  readonly groups = new Map<string, DraftGroup>();
  readonly notices = new Set<string>();
  /** Whether groups may hold lines that are no edges of cells, such as construction lines. */
  allowsLooseLines = false;
  /** Names a boundary edge that is in no group, from the tags of its nodes. The boundary is straighter at the first. */
  nameEdge?: (straighter: number, other: number) => string | undefined;

  constructor(
    readonly format: string,
    readonly nodeSource: Scanner,
    readonly cellSource: Scanner = nodeSource,
  ) {}

  addNode(place: number, tag: number, x: number, y: number, z: number): void {
    this.nodePlaces.push(place);
    this.nodeTags.push(tag);
    this.coordinates.push(x);
    this.coordinates.push(y);
    this.coordinates.push(z);
  }

  /** Adds the cell whose corners are the first `size` of its `nodeCount` nodes. */
  addCell(place: number, tags: ArrayLike<number>, size: number, nodeCount = size): void {
    if (this.cellSizes.length === MOST_FILE_CELLS) {
      this.cellSource.fail(`a mesh file may have ${MOST_FILE_CELLS} cells at most.`, place);
    }
    if (nodeCount > size) this.notices.add('Cells of higher order are straightened: only their corners are used.');
    this.cellPlaces.push(place);
    this.cellSizes.push(size);
    for (let k = 0; k < size; k++) this.corners.push(tags[k]);
  }

  group(name: string, source: Scanner = this.cellSource): DraftGroup {
    if (!this.groups.has(name)) this.groups.set(name, { name, aliases: [], edges: [], source });
    return this.groups.get(name)!;
  }
}
