import { fileURLToPath } from 'node:url';
import { build } from 'vite';

/** Processes, threads and headless Chrome run the built program. */
export default async function buildProgram() {
  for (const root of ['..', '../apps/headless']) await build({ root: fileURLToPath(new URL(root, import.meta.url)) });
}
