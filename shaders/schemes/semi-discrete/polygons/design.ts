import type { Equation } from '../../../../src/equations/equation.js';
import type { TracerPlaces } from '../../../numerics/limiting/tracer-bounds.wgsl.js';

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
  /** Defines `withStiffness`, if that source may be stiff. */
  readonly stiffness?: string;
  /** Those whose bounds the limiter keeps. */
  readonly tracers?: TracerPlaces;
  readonly isAxisymmetric: boolean;
  readonly hasContacts: boolean;
  readonly hasBounds: boolean;
  readonly canRunAway: boolean;
  readonly hasSlidingShocks: boolean;
  readonly hasLocalSteps: boolean;
  /** Whether B follows constrained transport. */
  readonly isTransported: boolean;
  /** Hardware gains from few dispatches. A software driver runs and compiles small kernels faster. The results are the same. */
  readonly sharesPasses: boolean;
}

/** On plain triangles a point reads its gradients straight from the neighbours, through tables made for that. */
export const isDirect = ({ isTriangles, isUpwind, isLayer }: Design): boolean => isTriangles && !isUpwind && !isLayer;

/** Otherwise an edge sums up its two triangles itself, and the sensor and the source wait for the pass of the averages. */
export const hasCellPass = (design: Design): boolean =>
  !design.sharesPasses || !isDirect(design) || design.limiter === 'blend' || design.isAxisymmetric;

/** Those of the boundary, for the passes that follow. */
export const storesLowFluxes = ({ limiter, isTransported }: Design): boolean =>
  limiter === 'mood' || (limiter === 'blend' && isTransported);

export const diffuses = ({ equation }: Pick<Design, 'equation'>): boolean => equation.diffusion !== undefined;

export const hasCellSource = ({ source, isLayer, isAxisymmetric }: Design): boolean =>
  source !== undefined || isLayer || isAxisymmetric;
