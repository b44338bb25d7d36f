import { Document, isScalar, visit } from 'yaml';
import type { Case } from '../case/check.js';

/** The first line of every case that a run writes, by which it tells its own file from a user's. */
export const CASE_FILE_MARK = '# The case as activeflux runs it, with every default filled in.';

/** Where a run keeps copies of the files that its case names. */
export const CASE_FILES_FOLDER = 'case-files';

export const baseName = (path: string): string => path.replace(/^.*[\\/]/, '');

/** The case with its overrides and defaults. A mesh file is looked for in `folder`, if one is given. */
export function caseYaml({ description }: Case, folder?: string): string {
  const { title, description: sentence, reference, equation, mesh, define, initial, exact, ...rest } = description;
  const file = typeof mesh.file === 'string' && folder ? { file: `${folder}/${baseName(mesh.file)}` } : {};
  const values = {
    title,
    description: sentence,
    reference,
    equation,
    mesh: { ...mesh, ...file },
    define,
    initial,
    exact,
  };
  const document = new Document({ ...values, ...rest }, { aliasDuplicateObjects: false });
  visit(document, { Seq: (_, list) => void (list.flow = list.items.every(isScalar)) });
  return `${CASE_FILE_MARK}\n${document.toString({ lineWidth: 0, flowCollectionPadding: false })}`;
}
