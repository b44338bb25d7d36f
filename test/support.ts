import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { stringify } from 'yaml';
import { checkCase } from '../src/index.js';
import { openGpu } from '../src/node/index.js';
import { findMethod, verify } from '../src/verify/verify.js';

let device;

/** One device per worker. */
export const testGpu = () => (device ??= openGpu());

export const BACKENDS = ['cpu', 'gpu'];

/** The options of `solve` and `Simulation.create` for a back end. */
export const on = async (backend) => (backend === 'gpu' ? { gpu: await testGpu() } : {});

export const caseOf = (values, overrides = {}) => checkCase({ name: 'test.yaml', text: stringify(values) }, overrides);

/** The path of a file among other codes' data beside the checkout. Skips the test, saying why, if it is absent. */
export function sharedFile(context, path) {
  const full = fileURLToPath(new URL(`../../shared/${path}`, import.meta.url));
  context.skip(!existsSync(full), `../shared/${path} is not beside this checkout`);
  return full;
}

/** The different verdicts of those quick checks of a method whose name holds `only`. */
export async function verdictsOf(method, only) {
  const found = new Set();
  for await (const verdicts of verify(findMethod(method), { full: false, gpu: testGpu, only })) {
    for (const { verdict } of verdicts) found.add(verdict);
  }
  return [...found];
}
