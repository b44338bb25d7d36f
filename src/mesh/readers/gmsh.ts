import { Draft } from './draft.js';
import { GmshFields } from './gmsh-fields.js';
import { SECTIONS_2, SECTIONS_4, type GmshContents } from './gmsh-sections.js';
import { quote, Scanner } from './scanner.js';

const DOLLAR = 36;

/** The name of the next section, or nothing at the end of the file. */
function nextSection(scanner: Scanner): string | undefined {
  if (!scanner.nextRecord()) return undefined;
  const place = scanner.position;
  const line = scanner.line();
  return /^\$\w+$/.test(line)
    ? line.slice(1)
    : scanner.fail(`expected a section such as $Nodes, not ${quote(line)}.`, place);
}

function skipSection(scanner: Scanner, section: string): void {
  const { bytes, position: start } = scanner;
  const end = `$end${section.toLowerCase()}`;
  for (let at = bytes.indexOf(DOLLAR, start); at >= 0; at = bytes.indexOf(DOLLAR, at + 1)) {
    if (String.fromCharCode(...bytes.subarray(at, at + end.length)).toLowerCase() !== end) continue;
    scanner.position = at;
    return scanner.skipLine();
  }
  scanner.fail(`$${section} has no $End${section}. The file was cut short: copy or write it again.`);
}

function readHeader(scanner: Scanner): GmshFields {
  for (let section = nextSection(scanner); section?.toLowerCase() !== 'meshformat'; section = nextSection(scanner)) {
    if (section?.toLowerCase() === 'comments') skipSection(scanner, section);
    else scanner.fail("$MeshFormat must come first. Save the mesh in version 4.1 or 2.2 of Gmsh's format.", 0);
  }
  const fields = new GmshFields(scanner);
  fields.endSection('MeshFormat');
  return fields;
}

/** Puts the line elements into groups, once all sections are known. */
function nameGroups({ fields, draft, names, curves, lines, periodicSides }: GmshContents): void {
  for (const [owner, edges] of lines) {
    for (const physical of fields.version === '4.1' ? (curves.get(owner) ?? []) : [owner]) {
      if (physical === 0) continue;
      const group = draft.group(names.get(physical) ?? `${physical}`);
      if (![group.name, ...group.aliases].includes(`${physical}`)) group.aliases.push(`${physical}`);
      for (const value of edges) group.edges.push(value);
    }
  }
  draft.allowsLooseLines = true;
  draft.nameEdge = (a, b) =>
    periodicSides.get(a)?.some((side) => periodicSides.get(b)?.includes(side)) ? 'periodic' : undefined;
}

/** Reads versions 2.2 and 4.1 of Gmsh's MSH format, as text or binary. */
export function readGmsh(name: string, bytes: Uint8Array): Draft {
  const scanner = new Scanner(name, bytes);
  const fields = readHeader(scanner);
  const draft = new Draft(`Gmsh ${fields.version} ${fields.isBinary ? 'binary' : 'ASCII'}`, scanner);
  const contents = { fields, draft, names: new Map(), curves: new Map(), lines: new Map(), periodicSides: new Map() };
  const readers = Object.entries(fields.version === '4.1' ? SECTIONS_4 : SECTIONS_2);
  for (let section; (section = nextSection(scanner));) {
    const wanted = section.toLowerCase();
    const [title, read] = readers.find(([known]) => known.toLowerCase() === wanted) ?? [section];
    if (read) {
      read(contents);
      fields.endSection(title);
    } else skipSection(scanner, title);
  }
  if (draft.cellSizes.length === 0) {
    scanner.fail(
      'the file has no triangles or quadrilaterals. Mesh with gmsh -2; and if there are physical curves, add a ' +
        'Physical Surface, since Gmsh then saves nothing else. If you did, the file was cut short.',
    );
  }
  nameGroups(contents);
  return draft;
}
