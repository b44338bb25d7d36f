import { InputError, type KeyPath } from '../errors.js';
import { SITE_NAMES } from './evaluate.js';

const TAKEN = [...SITE_NAMES, 'pi', 'true', 'false', 'null', 'this'];

/** Refuses a name of the user's choice that formulas could not refer to. */
export function checkName(name: string, path: KeyPath, alsoTaken: readonly string[] = []): void {
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name)) {
    throw new InputError('a name is made of letters, digits and _, and starts with no digit.', path);
  }
  if (TAKEN.includes(name) || alsoTaken.includes(name)) {
    throw new InputError(`${name} has a meaning already. Choose another name.`, path);
  }
}
