import { quote, type Scanner } from './scanner.js';

export interface ElementKind {
  /** 1 for a point, 2 for a line, 3 for a triangle and 4 for a quadrilateral. */
  readonly corners: number;
  readonly nodes: number;
}

/** By number of corners: Gmsh's element types up to order 10, complete and incomplete, with their numbers of nodes. */
// prettier-ignore
const NODE_COUNTS: readonly Readonly<Record<number, number>>[] = [
  { 15: 1 },
  { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  { 2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
    20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30 },
  { 3: 4, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121,
    16: 8, 39: 12, 40: 16, 41: 20, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40 },
];

const KINDS = new Map(
  NODE_COUNTS.flatMap((counts, k) =>
    Object.entries(counts).map(([type, nodes]): [number, ElementKind] => [Number(type), { corners: k + 1, nodes }]),
  ),
);

export const MOST_ELEMENT_NODES = 121;

/** Reads Gmsh's three kinds of number, from text or from binary in either byte order. */
export class GmshFields {
  readonly version: string;
  readonly isBinary: boolean;
  private readonly sizeBytes: number;
  private readonly isLittleEndian: boolean = true;
  private readonly view: DataView;

  /** Reads the body of $MeshFormat. */
  constructor(readonly scanner: Scanner) {
    const { buffer, byteOffset, byteLength } = scanner.bytes;
    this.view = new DataView(buffer, byteOffset, byteLength);
    this.version = scanner.real().toFixed(1);
    if (!['2.0', '2.1', '2.2', '4.1'].includes(this.version)) {
      scanner.fail(
        `this is version ${this.version} of Gmsh's format. Save it as 4.1 or 2.2: gmsh -save -format msh41.`,
      );
    }
    this.isBinary = scanner.integer() !== 0;
    this.sizeBytes = scanner.integer();
    if (!this.isBinary) return;
    if (this.sizeBytes !== 8 && (this.sizeBytes !== 4 || this.version !== '4.1')) {
      scanner.fail(`binary numbers of ${this.sizeBytes} bytes cannot be read. Save the mesh as ASCII.`);
    }
    scanner.skipLine();
    scanner.isBinary = true;
    const one = this.int();
    this.isLittleEndian = one === 1;
    if (one !== 1 && one !== 2 ** 24) scanner.fail('the mark of the byte order is damaged. Write the file again.');
  }

  /** Where the next record starts. */
  place(): number {
    return this.isBinary ? this.scanner.position : this.scanner.startRecord();
  }

  int(): number {
    return this.isBinary ? this.view.getInt32(this.scanner.take(4), this.isLittleEndian) : this.scanner.integer();
  }

  size(): number {
    const { view, scanner, isLittleEndian } = this;
    if (!this.isBinary) return scanner.integer();
    const at = scanner.take(this.sizeBytes);
    if (this.sizeBytes === 4) return view.getUint32(at, isLittleEndian);
    const [first, second] = [view.getUint32(at, isLittleEndian), view.getUint32(at + 4, isLittleEndian)];
    return isLittleEndian ? first + second * 2 ** 32 : first * 2 ** 32 + second;
  }

  count(what: string): number {
    return this.scanner.checkCount(this.size(), what);
  }

  real(): number {
    if (!this.isBinary) return this.scanner.real();
    const value = this.view.getFloat64(this.scanner.take(8), this.isLittleEndian);
    return Number.isFinite(value) ? value : this.scanner.fail(`expected a finite number, not ${value}.`);
  }

  skipReals(count: number): void {
    if (this.isBinary) this.scanner.take(8 * count);
    else for (let k = 0; k < count; k++) this.scanner.real();
  }

  elementKind(): ElementKind {
    const type = this.int();
    return (
      KINDS.get(type) ??
      this.scanner.fail(
        `element type ${type} is no line, triangle or quadrilateral. 3D meshes are not supported: mesh with gmsh -2.`,
      )
    );
  }

  /** Reads the line that closes a section. */
  endSection(section: string): void {
    const place = this.scanner.startRecord();
    const found = this.scanner.line();
    if (found.toLowerCase() === `$end${section.toLowerCase()}`) return;
    const problem = `expected $End${section}, not ${quote(found)}. The section does not match its counts, or is cut short.`;
    this.scanner.fail(problem, place);
  }
}
