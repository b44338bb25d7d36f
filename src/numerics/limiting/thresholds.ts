import type { Equation } from '../../equations/equation.js';

/** The numbers of the default limiter, on every mesh. WGSL has each as a constant: `floorShare` is `FLOOR_SHARE`. */
export const THRESHOLDS = {
  /** A limited state keeps this share of each positive quantity of the state that it is drawn towards. */
  floorShare: 0.1,
  /** Blend looks at a point whose positive quantities fall below this share in one stage. */
  pointDrop: 0.5,
  /** Where `capsSpeeds`, no third-order state is this many times faster than the averages around it. */
  speedGain: 1.25,
  /** A line takes more: that cap raises its error by half where a dam breaks onto a nearly dry bed. */
  speedGainOnLine: 2,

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
  /**
   * The waves of MHD make true extrema as they part, and first order there smears the contact for good. So a cell that
   * leaves its range by less than this share of its least value keeps this share of its corrections.
   */
  leeway: 0.1,
  gentleShare: 0.875,
  /** A scalar is steep where a second difference exceeds this share of its range over five cells. */
  steepness: 0.1,

  /** At a contact the pressure varies by less than this share of what the density does, each relative to its size. */
  contactPressure: 0.3,
  /** Second differences of the density below this share of it are too small to be a contact's. */
  contactFlatness: 0.01,
  /** A correction is stray if it exceeds these shares of the density's range and of the density. Smooth ones reach 1/8. */
  strayOfRange: 0.5,
  strayOfDensity: 1e-3,
  /** A correction below this share of both passes, since its sign is noise. */
  negligibleCorrection: 1e-5,

  /** The shock sensor ignores velocity differences far below this share of the signal speed. */
  stillness: 1e-4,
  /** It counts as acting on a cell where an edge keeps less than this share of its high-order flux. */
  sensedBelow: 0.99,
  /** The images in a wall are tilted in full up to this relative second difference; at twice that, not at all. */
  smoothBend: 0.02,

  /** Constrained transport keeps a cell's heat, not its energy, below this share of the field's; from twice that, not at all. */
  lowBeta: 0.03,
  /** The shock sensor acts on the electric field by this share. In full it smears current sheets, and quietens little. */
  sensedElectric: 0.25,
  /** Anywhere it takes at most this share of the heat in a stage. */
  mostCooling: 0.5,
  /** A field crosses a wall if its normal part exceeds these shares of its size and of the root of the energy. */
  crossingOfField: 1e-5,
  crossingOfEnergy: 1e-6,

  /** On triangles and polygons MOOD tests points. One strays if it leaves its cells' range by this share of its scale. */
  pointPlateau: 1e-3,
  /** That counts in a rough cell, where a gradient jumps by these shares of the quantity's scale and of its range. */
  roughOfScale: 0.01,
  roughOfRange: 0.4,
  /** At a contact far less will do: these shares of the density, and of its range among the averages. */
  kinkOfDensity: 0.002,
  kinkOfRange: 0.05,
  /** Between these compressions, in sound speeds over the perimeter, the fluxes of a polygon fall to first order. */
  compressionOnset: 0.03,
  compressionFull: 0.15,
  /** The same for a scalar, whose wave speeds differ within the polygon by these shares of the largest. */
  speedSpreadOnset: 0.15,
  speedSpreadFull: 0.35,
} as const;

/** Those for the bounds of tracers. WGSL: `far` is `TRACER_FAR`. */
export const TRACER_RULES = {
  /** A bound that stands for none. */
  far: 1e15,
  /** A source has taken a tracer out of [0, 1] on purpose once it lies this far outside. */
  release: 0.01,
  /** What third order adds to a source may take a cell this share of the way to a bound, and by this much beyond. */
  sourceShare: 0.5,
  sourceNoise: 1e-6,
  /** A child of a refined cell goes at most this share of the way to the extremes of its parent's nodes. */
  childShare: 0.75,
} as const;

export type Thresholds = Readonly<Record<keyof typeof THRESHOLDS, number>>;

/** A scalar obeys a maximum principle, and any slack in it lets a shock of a non-convex flux settle in the wrong place. */
const FOR_SCALARS: Thresholds = { ...THRESHOLDS, relaxation: 0, trend: 0, plateau: 1e-6, flatness: 1e-3 };

/** In f64 a scalar that can gain no extremum needs less still, and no ripple passes for being small. */
export const FOR_BOUNDED_SCALARS: Thresholds = { ...FOR_SCALARS, plateau: 1e-9, flatness: 0 };

export const thresholdsFor = ({ size }: Equation): Thresholds => (size === 1 ? FOR_SCALARS : THRESHOLDS);

/** Without a total energy to bound it, momentum over a small density can be any speed, so limiters check that too. */
export const capsSpeeds = ({ size, positiveCount, repair }: Equation): boolean =>
  size > 1 && positiveCount > 0 && !repair;

/** Whether an equation is a gas, whose density can jump while its pressure does not. */
export const hasContacts = ({ senseFlow, repair }: Equation): boolean => !!senseFlow && !!repair;
