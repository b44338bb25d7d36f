import { Document, isScalar, visit } from 'yaml';
import { caseKeys, type Case } from '../case/check.js';
import { baseName, withDataPaths } from '../case/files.js';

/** The first line of every case that a run writes, by which it tells its own file from a user's. */
export const CASE_FILE_MARK = '# The case as activeflux runs it, with every default filled in.';

/** Where a run keeps copies of the files that its case names. */
export const CASE_FILES_FOLDER = 'case-files';

export { baseName };

/** The case with its overrides and defaults. Its files are looked for in `folder`, if one is given. */
export function caseYaml(checked: Case, folder?: string): string {
  const { description } = checked;
  const { mesh } = description;
  const moved = (path: string): string => (folder ? `${folder}/${baseName(path)}` : path);
  const file = typeof mesh.file === 'string' ? { file: moved(mesh.file) } : {};
  const order = Object.fromEntries(Object.keys(caseKeys).map((key) => [key, undefined]));
  const document = new Document(
    { ...order, ...description, ...withDataPaths(checked, moved), mesh: { ...mesh, ...file } },
    { aliasDuplicateObjects: false },
  );
  visit(document, {
    Seq: (_, list) => void (list.flow = list.items.every(isScalar)),
    Scalar(_, scalar) {
      // Left bare, typographic quotes would be read back as YAML's own.
      if (/[\n\p{Quotation_Mark}]/u.test(`${scalar.value}`)) scalar.type = 'QUOTE_DOUBLE';
    },
  });
  const text = document.toString({ lineWidth: 0, flowCollectionPadding: false, doubleQuotedAsJSON: true });
  return `${CASE_FILE_MARK}\n${text}`;
}
