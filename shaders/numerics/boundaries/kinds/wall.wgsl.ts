import { wgsl } from '../../../template.js';

export const wallWgsl = (hasField: boolean): string => wgsl`
#if ${hasField}
  if (crossesWall(given, normal)) { return reverseFlow(inner); }
#endif
  return mirror(inner, normal);`;
