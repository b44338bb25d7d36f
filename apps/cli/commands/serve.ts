import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { checkCase } from '../../../src/case/check.js';
import { InputError } from '../../../src/errors.js';
import { baseName } from '../../../src/io/case-file.js';
import { loadCase, loadSource } from '../../../src/node/load-case.js';
import { packageFile } from '../../../src/node/package-file.js';
import { serveFolder, type ServeOptions, type Server } from '../../../src/node/serve.js';
import type { ServedCase } from '../../web/engine/messages.js';

/** A browser keeps the user's edits by address, so the same port is tried every time. */
const USUAL_PORT = 8377;

/** The case as it is on disk now, with the files that it names. */
function readServedCase(fileOrName: string): ServedCase {
  const source = loadSource(fileOrName);
  const files = new Map<string, string>();
  const readFile = (path: string): Uint8Array => {
    const bytes = source.readFile!(path);
    files.set(baseName(path), Buffer.from(bytes).toString('base64'));
    return bytes;
  };
  try {
    checkCase({ ...source, readFile });
  } catch (error) {
    // The page shows a mistake at its line.
    if (!(error instanceof InputError)) throw error;
  }
  const name = baseName(source.name).replace(/^[^.]*$/, '$&.yaml');
  return { name, text: source.text, files: Object.fromEntries(files) };
}

/** What the app asks its server for, beyond its own files. */
export function servedFiles(fileOrName?: string): ServeOptions['files'] {
  const read = (): string => JSON.stringify(fileOrName === undefined ? null : readServedCase(fileOrName));
  return { '/served-case.json': { type: 'application/json', read } };
}

function readPort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InputError(`--port takes a whole number up to 65535, not "${text}".`);
}

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve the browser workbench to this machine')
    .argument('[case]', 'a case file or a built-in name, to open first')
    .option('--port <number>', `0 takes any free port (default: ${USUAL_PORT} if it is free)`, readPort)
    .action(async (fileOrName: string | undefined, { port }: { port?: number }) => {
      const folder = packageFile('dist/web');
      if (!existsSync(`${folder}/index.html`)) throw new InputError('The app is not built yet. Run `npm run build`.');
      if (fileOrName !== undefined) loadCase(fileOrName);
      const files = servedFiles(fileOrName);
      const listen = (wanted: number): Promise<Server> => serveFolder(folder, { port: wanted, files });
      const server = await (port === undefined ? listen(USUAL_PORT).catch(() => listen(0)) : listen(port));
      console.log(server.url);
      console.error('The workbench is at that address. Open it in Chrome; Ctrl-C stops the server.');
      await new Promise((stopped) => process.once('SIGINT', stopped).once('SIGTERM', stopped));
      await server.close();
    });
}
