import { z } from 'zod';
import { real } from '../../../expression/keys.js';
import type { CartesianMesh } from '../../../mesh/mesh.js';
import type { Block } from '../../../storage/grid/layout.js';
import { hasContacts } from '../../../numerics/limiting/contacts.js';
import type { SchemeOptions } from '../../definition.js';
import type { Problem } from '../../../solver/problem.js';
import { slopesAtWalls } from '../../../numerics/boundaries/wall-slope.js';

export const thirdOrderKeys = {
  splitting: z
    .enum(['llf', 'jacobian', 'steger-warming', 'van-leer-hanel'])
    .default('llf')
    .describe('How point values are upwinded.'),
  sensor: real(z.number().min(0))
    .optional()
    .describe(
      'The strength κ of the shock sensor: 1 with a limiter (MHD: 0.5), else 0. Equations without a pressure have none.',
    ),
  divergenceSensor: z
    .enum(['pressure', 'field'])
    .optional()
    .describe('MHD: the sensor measures div B against √(2·total pressure), or against |Bx + By| as in the paper.'),
  divergenceSource: z
    .enum(['both', 'averages', 'points', 'none'])
    .optional()
    .describe('MHD: which unknowns get the Godunov-Powell source.'),
  bounds: z
    .enum(['global', 'local'])
    .optional()
    .describe('Scalars with the blend limiter: the range of the initial and inflow data, or that of the neighbours.'),
};

export type ThirdOrderOptions = SchemeOptions<typeof thirdOrderKeys>;

/** The thresholds that both back ends use. */
export const TOLERANCES = {
  /** A limited state keeps this share of each positive quantity of the state that it is drawn towards. */
  floorShare: 0.1,
  /** MOOD lets an average leave the range of its neighbours by this share of that range, or of its level. */
  relaxation: 0.05,
  plateau: 5e-4,
  /** Or by this share of its first-order change, which lets waves and compressions grow. */
  trend: 0.25,
  /** But a positive quantity falls below the range by this share of itself at most, or light gas beside heavy empties. */
  undershoot: 0.005,
  /** An extremum is smooth if its curvatures are within this ratio, or all below this share of the level. */
  curvatureRatio: 0.25,
  flatness: 0.02,
  /** A scalar is steep where a second difference exceeds this share of its range over the five cells. */
  steepness: 0.1,
  /** The sensor ignores velocity differences far below this share of the signal speed. */
  stillness: 1e-4,
  /** Blend looks at a point whose positive quantities fall below this share in one stage. */
  pointDrop: 0.5,
  /** With `capsSpeeds`, no third-order state is this many times faster than the averages around it. */
  speedGain: 1.25,
} as const;

/** A scalar obeys a maximum principle, and any slack in it lets a shock of a non-convex flux settle in the wrong place. */
const FOR_SCALARS = { ...TOLERANCES, relaxation: 0, trend: 0, plateau: 1e-6, flatness: 1e-3 };

/** The choices that shape a solver, free of what does not apply to its problem. */
export interface Design {
  readonly limiter: 'mood' | 'blend' | 'none';
  readonly splitting: ThirdOrderOptions['splitting'];
  readonly sensor: number;
  readonly divergenceSensor?: 'pressure' | 'field';
  readonly divergenceOnAverages: boolean;
  readonly divergenceOnPoints: boolean;
  readonly bounds?: 'global' | 'local';
  readonly hasDivergence: boolean;
  readonly hasSource: boolean;
  /** Whether the Jacobian alone misses a part of the flux's slope, because the flux depends on the place. */
  readonly addsFluxDivergence: boolean;
  readonly hasObstacles: boolean;
  /** Whether a source can hold the solution on a slope at a wall. */
  readonly tiltsImages: boolean;
  readonly hasContacts: boolean;
  /** Without a total energy to bound it, momentum over a small density can be any speed, so limiters check that too. */
  readonly capsSpeeds: boolean;
  /** Whether first-order fluxes are needed at all. */
  readonly hasLowFluxes: boolean;
  readonly size: number;
  readonly positiveCount: number;
  readonly tolerances: Readonly<Record<keyof typeof TOLERANCES, number>>;
  /** That of the block, if it has its own. */
  readonly workgroup?: Block['workgroup'];
}

export function designFor(
  { equation, source, mesh, boundaries }: Problem<CartesianMesh>,
  options: ThirdOrderOptions,
): Design {
  const hasWalls = [...boundaries.values()].flat().some(({ kind }) => kind === 'wall');
  const limiter = options.limiter as Design['limiter'];
  const sensor = equation.senseFlow ? (options.sensor ?? 0) : 0;
  const hasDivergence = equation.divergence !== undefined;
  const sourceOn = (unknowns: string): boolean =>
    hasDivergence && ['both', unknowns].includes(options.divergenceSource!);
  return {
    limiter,
    splitting: options.splitting,
    sensor,
    divergenceSensor: hasDivergence ? options.divergenceSensor : undefined,
    divergenceOnAverages: sourceOn('averages'),
    divergenceOnPoints: sourceOn('points'),
    bounds: limiter === 'blend' && equation.size === 1 ? options.bounds : undefined,
    hasDivergence,
    hasSource: source !== undefined,
    addsFluxDivergence: options.splitting === 'jacobian' && equation.fluxDivergence !== undefined,
    hasObstacles: mesh.obstacles.length > 0,
    tiltsImages: slopesAtWalls(equation, !!source) && (hasWalls || mesh.obstacles.length > 0),
    hasContacts: hasContacts(equation),
    capsSpeeds: limiter !== 'none' && equation.size > 1 && equation.positiveCount > 0 && !equation.repair,
    hasLowFluxes: limiter !== 'none' || sensor > 0,
    size: equation.size,
    positiveCount: equation.positiveCount,
    tolerances: equation.size === 1 ? FOR_SCALARS : TOLERANCES,
  };
}
