import { InputError } from '../../errors.js';
import { dualMesh } from '../dual.js';
import { linkCorners } from '../edges.js';
import type { UnstructuredMesh } from '../mesh.js';
import { cutPlates } from '../plates.js';
import { assembleCells } from './cells.js';
import type { Draft } from './draft.js';
import { readGmsh } from './gmsh.js';
import { assembleGroups } from './groups.js';
import { quote, Scanner } from './scanner.js';
import { readSu2 } from './su2.js';
import { readTriangle, TRIANGLE_EXTENSION } from './triangle.js';

export interface MeshFileOptions {
  readonly quadrilaterals?: 'split' | 'keep';
  readonly dual?: boolean;
  /** Whether a group inside the domain, which goes by these names, becomes a thin plate. */
  isPlate?(names: readonly string[]): boolean;
}

export interface MeshFile {
  readonly mesh: UnstructuredMesh;
  readonly format: string;
  readonly nodesInFile: number;
  readonly cellsInFile: number;
  /** What was changed, ignored or guessed, one sentence each. */
  readonly notices: readonly string[];
}

function readDraft(path: string, readFile: (path: string) => Uint8Array): Draft {
  if (TRIANGLE_EXTENSION.test(path)) return readTriangle(path, readFile);
  const scanner: Scanner = new Scanner(path, readFile(path), '%');
  if (!scanner.nextRecord()) scanner.fail('the file is empty.');
  const firstLine = scanner.line();
  if (firstLine.startsWith('$')) return readGmsh(path, scanner.bytes);
  if (/^N(DIME|ZONE|ELEM|POIN)\s*=/i.test(firstLine) || /\.su2$/i.test(path)) return readSu2(path, scanner.bytes);
  if (/\.geo$/i.test(path))
    scanner.fail('this is a geometry, not a mesh. Run gmsh -2 on it, and give the .msh file.', 0);
  if (/\.(gz|zip|xz|bz2)$/i.test(path)) scanner.fail('the file is compressed. Unpack it first.', 0);
  return scanner.fail('this is no mesh of Gmsh (.msh, 2.2 or 4.1), SU2 (.su2) or Triangle (.node and .ele).', 0);
}

/** Reads a mesh file of any supported format. `readFile` gives the bytes of a path, or throws an InputError. */
export function readMesh(
  path: string,
  readFile: (path: string) => Uint8Array,
  options: MeshFileOptions = {},
): MeshFile {
  const draft = readDraft(path, readFile);
  try {
    const cells = assembleCells(draft, options.quadrilaterals === 'keep');
    const { nodes, cellStarts, cellNodes } = cells;
    const { groups, innerGroups } = assembleGroups(draft, cells, linkCorners(cells));
    const plates = innerGroups.filter(({ name, aliases }) => {
      if (options.isPlate?.([name, ...aliases])) return true;
      draft.notices.add(
        `Edges of ${quote(name)} that lie inside the domain are ignored. For a thin plate, give the group the kind wall or no-slip.`,
      );
      return false;
    });
    const kind = cellNodes.length === 3 * (cellStarts.length - 1) ? 'triangles' : 'polygons';
    const mesh = cutPlates({ kind, nodes, cellStarts, cellNodes, groups }, plates);
    return {
      mesh: options.dual ? dualMesh(mesh) : mesh,
      format: draft.format,
      nodesInFile: draft.nodeTags.length,
      cellsInFile: draft.cellSizes.length,
      notices: [...draft.notices],
    };
  } catch (error) {
    throw error instanceof InputError ? error.at(draft.cellSource.name) : error;
  }
}
