import { Draft } from './draft.js';
import { quote, Scanner } from './scanner.js';

/** SU2 numbers its elements as VTK does. */
const LINE = 3;
const CORNERS: Readonly<Record<number, number>> = { 5: 3, 9: 4 };
const REQUIRED = ['NDIME', 'NELEM', 'NPOIN', 'NMARK'];

/** Reads `KEY= value`, or nothing from a line of another form. */
function readKeyword(scanner: Scanner): [key: string, value: string] | undefined {
  const found = /^([a-z_]\w*)\s*=\s*([^%]*)/i.exec(scanner.line());
  return found ? [found[1].toUpperCase(), found[2].trim()] : undefined;
}

function readCells(scanner: Scanner, draft: Draft, count: number): void {
  const tags = new Float64Array(4);
  scanner.readRecords(count, 'elements', (place) => {
    const type = scanner.integer();
    const size = CORNERS[type] ?? scanner.fail(`element type ${type} is no triangle (5) or quadrilateral (9).`);
    for (let k = 0; k < size; k++) tags[k] = scanner.integer();
    draft.addCell(place, tags, size);
  });
}

function readMarker(scanner: Scanner, edges: number[], count: number): void {
  scanner.readRecords(count, 'edges', (place) => {
    const type = scanner.integer();
    if (type !== LINE) scanner.fail(`a marker holds lines (type ${LINE}), not type ${type}.`);
    edges.push(scanner.integer(), scanner.integer(), place);
  });
}

/** Reads SU2's native format, with one zone. */
export function readSu2(name: string, bytes: Uint8Array): Draft {
  const scanner: Scanner = new Scanner(name, bytes, '%');
  const draft = new Draft('SU2', scanner);
  const counts = new Map<string, number>();
  let marker: string | undefined;
  let markersRead = 0;
  let isSkipping = false;
  while (scanner.nextRecord()) {
    const place = scanner.position;
    const [key, value] = readKeyword(scanner) ?? [];
    if (key === undefined || value === undefined) {
      if (isSkipping) continue;
      scanner.fail('expected a keyword such as NPOIN=. A count above may be smaller than its list.', place);
    }
    isSkipping = ![...REQUIRED, 'NZONE', 'MARKER_TAG', 'MARKER_ELEMS'].includes(key);
    if (key === 'MARKER_TAG') marker = value.replace(/^["'“‘]|["'”’]$/g, '');
    if (isSkipping || key === 'MARKER_TAG') continue;

    if (!/^\d+(\s|$)/.test(value)) scanner.fail(`${key} needs a whole number, not ${quote(value)}.`, place);
    const count = parseInt(value);
    if ((key === 'NZONE' && count !== 1) || (REQUIRED.includes(key) && counts.has(key))) {
      scanner.fail('the file has several zones. Write each to a file of its own.', place);
    }
    counts.set(key, count);
    if (key === 'NDIME' && count !== 2) scanner.fail(`NDIME is ${count}, and only 2D meshes are supported.`, place);
    if (key === 'NELEM') readCells(scanner, draft, count);
    if (key === 'NPOIN') {
      scanner.readRecords(count, 'points', (at) =>
        draft.addNode(at, draft.nodeTags.length, scanner.real(), scanner.real(), 0),
      );
    }
    if (key === 'MARKER_ELEMS') {
      readMarker(scanner, draft.group(marker || scanner.fail('a MARKER_TAG must come first.', place)).edges, count);
      marker = undefined;
      markersRead++;
    }
  }
  const missing = REQUIRED.find((key) => !counts.has(key));
  if (missing) scanner.fail(`${missing}= is missing. The file may be cut short.`);
  if (markersRead !== counts.get('NMARK')) {
    scanner.fail(`NMARK is ${counts.get('NMARK')}, and ${markersRead} markers follow. The file may be cut short.`);
  }
  return draft;
}
