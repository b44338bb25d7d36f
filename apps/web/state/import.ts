import { adopt, current, edit, runCurrent } from './document.js';
import { notify } from './notices.js';
import { clerk } from './workers.js';

const CASE = /\.(ya?ml|json)$/i;
const CHECKPOINT = /\.afc$/i;
const MESH = /\.(msh|su2|node|ele|poly|edge)$/i;
const DATA = /\.(npy|asc|tiff?|csv|tsv|txt|dat|xyz)$/i;

export const OPENABLE =
  '.yaml,.yml,.json,.afc,.msh,.su2,.node,.ele,.poly,.edge,.npy,.asc,.tif,.tiff,.csv,.tsv,.txt,.dat,.xyz';

/** Opens a case, its mesh and data, or a checkpoint. Whatever was in the editor stays among the drafts. */
export async function openFiles(given: readonly File[]): Promise<void> {
  const stranger = given.find(({ name }) => ![CASE, CHECKPOINT, MESH, DATA].some((kind) => kind.test(name)));
  if (stranger) {
    throw new Error(
      `${stranger.name} is no case (.yaml, .json), mesh (.msh, .su2, .node with .ele), data (.npy, .asc, .tif, .csv) or checkpoint (.afc).`,
    );
  }
  const [caseFile, checkpoint] = [CASE, CHECKPOINT].map((kind) => given.find(({ name }) => kind.test(name)));
  const meshes = given.filter(({ name }) => MESH.test(name));
  const brought = new Map<string, Uint8Array>();
  for (const file of given.filter(({ name }) => MESH.test(name) || DATA.test(name)))
    brought.set(file.name, new Uint8Array(await file.arrayBuffer()));
  // The files of a Triangle mesh share a stem, and a case names just one of them.
  const isNamedIn = (text: string, name: string): boolean => text.includes(name.replace(/(node|ele|poly|edge)$/i, ''));
  const filesFor = (text: string): Map<string, Uint8Array> =>
    new Map([...[...current.value.files].filter(([name]) => isNamedIn(text, name)), ...brought]);

  // A checkpoint that a case starts from is one of its files.
  const caseText = caseFile && (await clerk.api.readCaseText(caseFile));
  const isSeed = checkpoint && caseText?.includes(checkpoint.name);
  if (isSeed) brought.set(checkpoint.name, new Uint8Array(await checkpoint.arrayBuffer()));

  if (checkpoint && !isSeed) await adopt(await clerk.api.caseOfCheckpoint(checkpoint), checkpoint);
  else if (caseFile) {
    await adopt({ name: caseFile.name, text: caseText!, files: filesFor(caseText!) });
  } else if ([...brought.keys()].some((name) => isNamedIn(current.value.text, name))) {
    edit({ files: filesFor(current.value.text) });
    await runCurrent();
  } else if (meshes.length > 0) {
    const { name } = meshes.find((mesh) => !/\.(poly|edge)$/i.test(mesh.name)) ?? meshes[0];
    await adopt(await clerk.api.starterCase(name, brought));
    notify('info', `Here is a first case on ${name}. Set its flow and boundaries under Case.`);
  } else if (brought.size > 0) {
    throw new Error(`The case does not name ${[...brought.keys()][0]}. Add it under data, and open it again.`);
  }
}
