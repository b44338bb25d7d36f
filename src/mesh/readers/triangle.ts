import { InputError } from '../../errors.js';
import { Draft } from './draft.js';
import { Scanner } from './scanner.js';

/** The files of Shewchuk's Triangle, which share a name and differ in their extension. */
export const TRIANGLE_EXTENSION = /\.(node|ele|poly|edge)$/i;

/** Reads the first line of a list: a count, then numbers that take their defaults if they are left out. */
function readHeader(scanner: Scanner, what: string, defaults: readonly number[]): number[] {
  scanner.startRecord();
  const count = scanner.checkCount(scanner.integer(), what);
  const numbers = defaults.map((usual) => (scanner.hasWord() ? scanner.integer() : usual));
  scanner.skipLine();
  return [count, ...numbers];
}

function checkEnd(scanner: Scanner, count: number, what: string): void {
  if (scanner.nextRecord()) scanner.fail(`the first line announces ${count} ${what}, and more follow.`);
}

/** Returns the boundary markers of the nodes that have one. */
function readNodes(draft: Draft): Map<number, number> {
  const scanner = draft.nodeSource;
  const [count, dimension, attributes, hasMarkers] = readHeader(scanner, 'nodes', [2, 0, 0]);
  if (dimension !== 2) scanner.fail(`the nodes have ${dimension} coordinates, and only 2D meshes are supported.`, 0);
  const markers = new Map<number, number>();
  scanner.readRecords(count, 'nodes', (place) => {
    const tag = scanner.integer();
    draft.addNode(place, tag, scanner.real(), scanner.real(), 0);
    for (let k = 0; k < attributes; k++) scanner.real();
    const marker = hasMarkers && scanner.hasWord() ? scanner.integer() : 0;
    if (marker !== 0) markers.set(tag, marker);
  });
  checkEnd(scanner, count, 'nodes');
  return markers;
}

function readCells(draft: Draft): void {
  const scanner = draft.cellSource;
  const [count, nodeCount] = readHeader(scanner, 'triangles', [3]);
  if (nodeCount !== 3 && nodeCount !== 6) scanner.fail(`a triangle has 3 or 6 nodes, not ${nodeCount}.`, 0);
  const tags = new Float64Array(nodeCount);
  scanner.readRecords(count, 'triangles', (place) => {
    scanner.integer();
    for (let k = 0; k < nodeCount; k++) tags[k] = scanner.integer();
    draft.addCell(place, tags, 3, nodeCount);
  });
  checkEnd(scanner, count, 'triangles');
}

/** The list of an .edge file, which is also the second part of a .poly file. */
function readSegments(draft: Draft, scanner: Scanner): void {
  const [count, hasMarkers] = readHeader(scanner, 'segments', [0]);
  scanner.readRecords(count, 'segments', (place) => {
    const [, from, to] = [scanner.integer(), scanner.integer(), scanner.integer()];
    const marker = hasMarkers && scanner.hasWord() ? scanner.integer() : 0;
    if (marker !== 0) draft.group(`${marker}`, scanner).edges.push(from, to, place);
  });
}

/** Reads the .node and .ele files of a mesh, and the markers of its .edge or .poly file if it has one. */
export function readTriangle(path: string, readFile: (path: string) => Uint8Array): Draft {
  const open = (extension: string): Scanner => {
    const name = path.replace(TRIANGLE_EXTENSION, /\.[A-Z]+$/.test(path) ? extension.toUpperCase() : extension);
    return new Scanner(name, readFile(name), '#');
  };
  const openIfPresent = (extension: string): Scanner | undefined => {
    try {
      return open(extension);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  };
  const draft = new Draft('Triangle', open('.node'), open('.ele'));
  const markers = readNodes(draft);
  readCells(draft);

  const edges = openIfPresent('.edge');
  const outline = edges ? undefined : openIfPresent('.poly');
  if (edges) readSegments(draft, edges);
  // A .poly file with nodes of its own is Triangle's input, whose numbers are not those of the mesh.
  else if (outline && readHeader(outline, 'nodes', [2, 0, 0])[0] === 0) readSegments(draft, outline);
  draft.allowsLooseLines = true;
  draft.nameEdge = (straighter, other) => {
    if (markers.get(straighter) !== markers.get(other)) {
      draft.notices.add(
        'Some boundary edges join nodes of different markers, and take that of the node which is less of a corner. ' +
          'To be exact, keep the .poly or .edge file that Triangle wrote beside the mesh.',
      );
    }
    return (markers.get(straighter) ?? markers.get(other))?.toString();
  };
  return draft;
}
