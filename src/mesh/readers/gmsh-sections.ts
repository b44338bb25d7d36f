import type { Draft } from './draft.js';
import { MOST_ELEMENT_NODES, type ElementKind, type GmshFields } from './gmsh-fields.js';

/** The sections of the MSH formats, as chapter 9 of the Gmsh reference manual lays them out. */

export interface GmshContents {
  readonly fields: GmshFields;
  readonly draft: Draft;
  /** The names of physical curves, by tag. */
  readonly names: Map<number, string>;
  /** The physical tags of each curve. */
  readonly curves: Map<number, number[]>;
  /** Line elements as in `DraftGroup.edges`, by physical tag in version 2 and by curve in version 4. */
  readonly lines: Map<number, number[]>;
  /** For each node on a periodic curve, the sides that it is on. Each link of two curves has two sides. */
  readonly periodicSides: Map<number, number[]>;
}

type Sections = Readonly<Record<string, (contents: GmshContents) => void>>;

function listAt(lists: Map<number, number[]>, key: number): number[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}

function addElement(contents: GmshContents, place: number, kind: ElementKind, tags: Float64Array, owner: number): void {
  if (kind.corners > 2) contents.draft.addCell(place, tags, kind.corners, kind.nodes);
  else if (kind.corners === 2) listAt(contents.lines, owner).push(tags[0], tags[1], place);
}

function readPhysicalNames({ fields: { scanner }, names }: GmshContents): void {
  for (let left = scanner.checkCount(scanner.integer(), 'names'); left > 0; left--) {
    const [dimension, tag] = [scanner.integer(), scanner.integer()];
    const name = scanner
      .line()
      .replace(/^["“„]|["”“]$/g, '')
      .trim();
    if (dimension === 1 && name) names.set(Math.abs(tag), name);
  }
}

function readPeriodicNodes(
  { fields, periodicSides }: GmshContents,
  link: number,
  isCurve: boolean,
  next: () => number,
) {
  for (let left = 2 * fields.scanner.checkCount(next(), 'periodic nodes'); left > 0; left--) {
    const tag = next();
    if (isCurve) listAt(periodicSides, tag).push(2 * link + (left % 2));
  }
}

/** In version 2 the counts of sections are text, even in a binary file. */
function readCountLine({ scanner }: GmshFields, what: string): number {
  const count = scanner.checkCount(scanner.integer(), what);
  if (scanner.isBinary) scanner.skipLine();
  return count;
}

function readNodes2({ fields, draft }: GmshContents, isParametric = false): void {
  for (let left = readCountLine(fields, 'nodes'); left > 0; left--) {
    draft.addNode(fields.place(), fields.int(), fields.real(), fields.real(), fields.real());
    if (!isParametric) continue;
    const [dimension] = [fields.int(), fields.int()];
    fields.skipReals(dimension === 1 || dimension === 2 ? dimension : 0);
  }
}

function readElements2(contents: GmshContents): void {
  const { fields } = contents;
  const { scanner, isBinary } = fields;
  const tags = new Float64Array(MOST_ELEMENT_NODES);
  let previousPhysical = 0;
  for (let left = readCountLine(fields, 'elements'); left > 0;) {
    // Text gives each element's number before its type. Binary gives the type once for a run of elements.
    const start = fields.place();
    if (!isBinary) fields.int();
    const kind = fields.elementKind();
    const run = isBinary ? fields.int() : 1;
    if (run < 1 || run > left) scanner.fail(`a run of ${run} elements does not fit the ${left} that are left.`);
    const labelCount = scanner.checkCount(fields.int(), 'tags');
    for (let element = 0; element < run; element++, left--) {
      const place = isBinary ? scanner.take(4) : start;
      const physical = labelCount > 0 ? Math.abs(fields.int()) : 0;
      for (let k = 1; k < labelCount; k++) fields.int();
      // A cell is written once for each physical surface that it is in.
      let isRepeat = kind.corners > 2 && physical !== previousPhysical;
      for (let k = 0; k < kind.nodes; k++) {
        const tag = fields.int();
        isRepeat &&= tag === tags[k];
        tags[k] = tag;
      }
      previousPhysical = physical;
      if (!isRepeat) addElement(contents, place, kind, tags, physical);
    }
  }
}

function readPeriodic2(contents: GmshContents): void {
  const { scanner } = contents.fields;
  const next = (): number => scanner.integer();
  for (let link = scanner.checkCount(next(), 'periodic links'); link > 0; link--) {
    const [dimension] = [next(), next(), next()];
    if (/a/i.test(String.fromCharCode(scanner.bytes[scanner.startRecord()]))) scanner.skipLine(); // Affine ...
    readPeriodicNodes(contents, link, dimension === 1, next);
  }
}

function readEntities4({ fields, curves }: GmshContents, isPartitioned = false): void {
  const readTags = (): number[] => Array.from({ length: fields.count('tags') }, () => Math.abs(fields.int()));
  if (isPartitioned) {
    fields.size();
    for (let left = 2 * fields.count('ghost entities'); left > 0; left--) fields.int();
  }
  const counts = ['points', 'curves', 'surfaces', 'volumes'].map((what) => fields.count(what));
  for (const [dimension, count] of counts.entries()) {
    for (let left = count; left > 0; left--) {
      const tag = fields.int();
      const [parentDimension] = isPartitioned ? [fields.int(), fields.int(), readTags()] : [dimension];
      fields.skipReals(dimension === 0 ? 3 : 6);
      const physicals = readTags();
      if (dimension > 0) readTags();
      if (dimension === 1 && parentDimension === 1) curves.set(tag, physicals);
    }
  }
}

/** Nodes and elements come in blocks, one per entity, after a line of totals. */
function readBlocks4(fields: GmshFields, what: string, readBlock: () => number): void {
  const place = fields.place();
  const [blocks, total] = [fields.count('blocks'), fields.count(what), fields.size(), fields.size()];
  let found = 0;
  for (let block = 0; block < blocks; block++) found += readBlock();
  if (found !== total) fields.scanner.fail(`the section announces ${total} ${what} and holds ${found}.`, place);
}

function readNodes4({ fields, draft }: GmshContents): void {
  readBlocks4(fields, 'nodes', () => {
    const [dimension, , isParametric] = [fields.int(), fields.int(), fields.int()];
    if (dimension < 0 || dimension > 3) fields.scanner.fail(`an entity cannot have ${dimension} dimensions.`);
    const tags = new Float64Array(fields.count('nodes')).map(() => fields.size());
    for (const tag of tags) {
      draft.addNode(fields.place(), tag, fields.real(), fields.real(), fields.real());
      if (isParametric) fields.skipReals(dimension);
    }
    return tags.length;
  });
}

function readElements4(contents: GmshContents): void {
  const { fields } = contents;
  const tags = new Float64Array(MOST_ELEMENT_NODES);
  readBlocks4(fields, 'elements', () => {
    const [, entity] = [fields.int(), fields.int()];
    const kind = fields.elementKind();
    const count = fields.count('elements');
    for (let element = 0; element < count; element++) {
      const place = fields.place();
      fields.size();
      for (let k = 0; k < kind.nodes; k++) tags[k] = fields.size();
      addElement(contents, place, kind, tags, entity);
    }
    return count;
  });
}

function readPeriodic4(contents: GmshContents): void {
  const { fields } = contents;
  for (let link = fields.count('periodic links'); link > 0; link--) {
    const [dimension] = [fields.int(), fields.int(), fields.int()];
    fields.skipReals(fields.count('entries of a transformation'));
    readPeriodicNodes(contents, link, dimension === 1, () => fields.size());
  }
}

export const SECTIONS_2: Sections = {
  PhysicalNames: readPhysicalNames,
  Nodes: readNodes2,
  ParametricNodes: (contents) => readNodes2(contents, true),
  Elements: readElements2,
  Periodic: readPeriodic2,
};

export const SECTIONS_4: Sections = {
  PhysicalNames: readPhysicalNames,
  Entities: readEntities4,
  PartitionedEntities: (contents) => readEntities4(contents, true),
  Nodes: readNodes4,
  Elements: readElements4,
  Periodic: readPeriodic4,
};
