import type { Equation } from '../../../equations/equation.js';
import { isTransported, type DivergenceControl } from '../../../numerics/constrained-transport/choice.js';
import { capsSpeeds } from '../../../numerics/limiting/thresholds.js';
import type { Problem } from '../../../solver/problem.js';
import type { CommonOptions } from '../../definition.js';
import { needsBalance } from './bed.js';

/** How a point weighs its cells: by their size with a penalty on gradient jumps, or by the papers' upwind matrices. */
export const SPLITTINGS = ['llf', 'jacobian'] as const;
export type Splitting = (typeof SPLITTINGS)[number];

export interface PolygonOptions extends CommonOptions {
  readonly splitting: Splitting;
  readonly localSteps: boolean;
  readonly divergence?: DivergenceControl;
}

/**
 * Whether a point whose density is nearly gone could gain speed without end. MOOD's test of the pressure stops that
 * where there is an energy.
 */
export function canRunAway(equation: Equation, limiter: string): boolean {
  return capsSpeeds(equation) || (limiter === 'blend' && equation.positiveCount > 0 && equation.size > 1);
}

/** Whether a shock that runs along a free boundary is followed there by a conservative scheme on that line. */
export const followsSlidingShocks = (equation: Equation, limiter: string): boolean =>
  equation.senseFlow !== undefined && limiter !== 'none' && !needsBalance(equation);

/**
 * The rings of cells over which a step can carry a change. In each of its three stages a point reads its cells, a limiter
 * judges a cell by the points of its neighbours, and a flux follows the verdicts of both its cells. Constrained transport
 * and diffusion each read one ring more.
 */
export const ringsPerStep = ({ equation }: Problem, options: PolygonOptions): number =>
  1 + 3 * (3 + Number(isTransported(equation, options)) + Number(!!equation.diffusion));

/** The stabilisation of a polygon, in units of its wave speed over its diameter. */
export const STABILISATION = { llf: 2, jacobian: 0.1, stillBoundary: 0.5 } as const;

/** The numbers of this scheme, beside the limiter's `THRESHOLDS`. WGSL has each as a constant: `wallOnset` is `WALL_ONSET`. */
export const SETTINGS = {
  /** In units of the inradius over the wave speed. */
  usualCfl: 0.4,
  /** Added to each upwind matrix, as a share of the wave speed: their sum is singular in a fluid at rest. */
  upwindShift: 1e-4,
  /** A ghost damps the waves that leave a boundary slower than this share of the fastest, as if they came in. */
  leavingSpeed: 0.1,
  /** The same for taking boundary data. It only has to clear rounding: holding a wave that leaves is unstable. */
  standingSpeed: 1e-4,
  /**
   * Without eigenvectors the incoming waves are picked by this power of (1 − A/α)/2. That catches a little of the
   * outgoing ones, so the data are approached at a rate, given in wave speeds over the inradius.
   */
  sievePower: 4,
  sieveRate: 2.5,
  /** A wall has a corner where the cosine of its turn is below this. */
  cornerCosine: 0.7,
  /** At the end of a thin plate a wall turns right round, and the sine of that is rounding of either sign. */
  tipSine: 1e-4,
  /** Between these relative changes of the flow over an inradius, a wall starts to damp gradients normal to it. */
  wallOnset: 0.02,
  wallFull: 0.06,
  /** A shock runs along a boundary edge that is compressed by this share of the sound speed, and hardly sheared. */
  slidingOnset: 0.01,
  slidingShear: 0.4,
  /** The share of each positive quantity of its data that a point on an open boundary keeps. */
  boundaryShare: 0.01,
  /** The same for `blend`, of the first-order result. */
  blendShare: 0.5,
  /** The share of a gradient jump by which a state is moved to see what that does to the monitored quantities. */
  probe: 1 / 16,
  /** The share of each positive quantity of a polygon's average that its centre keeps, for the coefficients of diffusion. */
  centreShare: 0.5,
  /** Diffusion adds the diffusivity times so much of the sharpness to the rate that limits the step. */
  diffusiveRate: 0.5,
  /** In the same unit, the rate at which it draws a boundary's point to a given state. */
  dataPull: 1,
  /** A no-slip wall holds its points at the rate of the waves when diffusion has this share of that, and as its square. */
  holdOnset: 0.1,
  /** With diffusion, MOOD takes the jump of a gradient over so many inradii at most. */
  jumpReach: 5,
  /** For `blend` it is a wave whose speed is this many diffusivities over the distance of two centroids. */
  diffusiveSpeed: 4,
  /** The share of the way to its edges' field that an average goes in a stage. Only a uniform one conserves the field. */
  pullShare: 0.02,
  /** MOOD's scales are this much larger with it: its pressure is rougher, and first order in a smooth wave would spread. */
  transportLeniency: 3,
  /** How far a polygon's vertex follows its midpoints' fields. Below 1 standing modes grow, and above 1.2 the step is too long. */
  potentialRelaxation: 1.1,
} as const;
