import type { Equation } from '../../../../src/equations/equation.js';
import { unroll } from '../../../template.js';

/** The choices that shape the kernels. Sizes are not among them, so one compilation serves every mesh. */
export interface Design {
  readonly equation: Equation;
  readonly isTriangles: boolean;
  readonly limiter: string;
  readonly isUpwind: boolean;
  /** Whether the equation is a layer of water with states at rest to balance. */
  readonly isLayer: boolean;
  /** Whether its weight varies with a temperature. */
  readonly isHeated: boolean;
  /** Defines `source`, if there is one. */
  readonly source?: string;
  readonly hasContacts: boolean;
  readonly hasBounds: boolean;
  readonly hasLocalSteps: boolean;
}

/** On plain triangles a point reads its gradients straight from the neighbours, through tables made for that. */
export const isDirect = ({ isTriangles, isUpwind, isLayer }: Design): boolean => isTriangles && !isUpwind && !isLayer;

export const hasCellSource = ({ source, isLayer }: Design): boolean => source !== undefined || isLayer;

/** Repeats statements for each `corner` of `cell` and the `next` one. */
export function forCorners({ isTriangles }: Design, body: string): string {
  if (isTriangles) {
    return unroll(3, (k) => `{ let corner = 3u * cell + ${k}u; let next = 3u * cell + ${(k + 1) % 3}u; ${body} }`);
  }
  return `{
    let corners = cornersOf(cell);
    for (var corner = corners.x; corner < corners.y; corner++) {
      let next = select(corners.x, corner + 1u, corner + 1u < corners.y);
      ${body}
    }
  }`;
}

/** Repeats statements for each `slot` of `cell`. */
export const forSlots = (body: string): string => `{
    let slots = 2u * cornersOf(cell);
    for (var slot = slots.x; slot < slots.y; slot++) { ${body} }
  }`;

/** Repeats statements for each `slot` of `point`. */
export const forPointSlots = (body: string): string => `{
    let entries = entriesOf(point);
    for (var entry = entries.x; entry < entries.y; entry++) { let slot = links[tables.pointSlots + entry]; ${body} }
  }`;
