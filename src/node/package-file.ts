import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** The path of a file of this package, whether it runs from its sources, its build or an installation. */
export function packageFile(path: string): string {
  return join(dirname(createRequire(import.meta.url).resolve('activeflux/package.json')), path);
}
