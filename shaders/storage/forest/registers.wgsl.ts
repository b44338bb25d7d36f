import { wgsl } from '../../template.js';
import { leafEntry, linkFunctions } from './links.wgsl.js';

/** The twin of `Registers`. Sides are numbered west, east, south, north. */
const registerFunctions = wgsl`
fn registerOf(leaf: i32, side: i32, along: i32) -> i32 { return (4 * leaf + side) * SIDE + along; }
fn outwardOf(side: i32) -> vec2i { return (2 * (side & 1) - 1) * vec2i(1 - (side >> 1u), side >> 1u); }
fn linkBeyond(cell: vec2i, side: i32) -> i32 { return linkAt(2 * (cell + outwardOf(side)) + 1); }

fn borderCell(side: i32, along: i32) -> vec2i {
  let cell = vec2i((side & 1) * (SIDE - 1), along);
  return select(cell, cell.yx, side > 1);
}
`;

/**
 * Records the fluxes where another level begins. `inflow` defines `inflowOf(cell, side) -> State`, what the last step
 * added to the average of a cell through one of its sides.
 */
export function recordKernel(side: number, inflow: string): string {
  return wgsl`
${linkFunctions(side)}
${registerFunctions}
${inflow}
${leafEntry('4 * SIDE')}
  let side = thread / SIDE;
  let cell = borderCell(side, thread % SIDE);
  if (relationOf(linkBeyond(cell, side)) > SAME) { registers[registerOf(ownLeaf, 0, thread)] += inflowOf(cell, side); }
}
`;
}

/** Gives border cells what their fine neighbours lost, in place of their own estimate. A corner cell has one thread. */
export const correctKernel = (isAxisymmetric: boolean): string => wgsl`
${registerFunctions}
${leafEntry('4 * SIDE')}
  let cell = borderCell(thread / SIDE, thread % SIDE);
  if (thread >= 2 * SIDE && (cell.x == 0 || cell.x == SIDE - 1)) { return; }
  // A fine cell has a quarter of the area, and with local steps half the step.
  let fineShare = select(0.25, 0.5, halvingsOfPatch() < 0);
  var excess = State();
  var isCorrected = false;
  for (var side = 0; side < 4; side++) {
    let link = linkBeyond(cell, side);
    if (relationOf(link) != FINER) { continue; }
    let alongAxis = 1 - (side >> 1u);
    let own = registerOf(ownLeaf, side, cell[alongAxis]);
    let opposite = registerOf(leafOf(link), side ^ 1, relativeTo(link, 2 * cell)[alongAxis]);
#if ${isAxisymmetric}
    let volumes = 1.0 + select(vec2f(-0.25, 0.25), vec2f(0.75 * f32(outwardOf(side).y)), side > 1) / radiusInCells(cell.y);
    excess += registers[own] + fineShare * (volumes.x * registers[opposite] + volumes.y * registers[opposite + 1]);
#else
    excess += registers[own] + fineShare * (registers[opposite] + registers[opposite + 1]);
#endif
    registers[own] = State();
    registers[opposite] = State();
    registers[opposite + 1] = State();
    isCorrected = true;
  }
  let index = indexOf(AVERAGE, slotOf(cell), 0, 0);
  if (isCorrected) { nodes[index] = repair(nodes[index] - excess); }
}
`;
