import { suggest, type KeyPath } from '../errors.js';
import { VARIABLE_WORDS } from '../expression/names.js';
import { lookUp, type Words } from '../spelling.js';

/** The words of other codes: those that we accept for a plain name, and advice for those that have no twin here. */

const SECTION_WORDS: Readonly<Record<string, Words>> = {
  '': {
    equation: 'equations',
    mesh: 'grid',
    define: 'definitions',
    initial: 'ic init initialcondition initialconditions',
    boundaries: 'bc bcs boundary boundaryconditions',
  },
  equation: {
    gamma: 'γ',
    g: 'grav',
    bathymetry: 'bed topography',
    prandtl: 'pr prandtlnumber',
    viscosity: 'dynamicviscosity',
    conductivity: 'thermalconductivity',
  },
  'equation.source': VARIABLE_WORDS,
  mesh: { cells: 'numcells ncells' },
  initial: VARIABLE_WORDS,
  exact: VARIABLE_WORDS,
  boundaries: {
    left: 'west xmin xlower ix1 ix1bc',
    right: 'east xmax xupper ox1 ox1bc',
    bottom: 'south ymin ylower ix2 ix2bc',
    top: 'north ymax yupper ox2 ox2bc',
    default: 'all',
  },
  scheme: { cfl: 'courant cflnumber cfldesired' },
  time: { end: 'tend tfinal tmax tlim endtime finaltime final stop', step: 'dt timestep' },
  output: {
    every: 'dt interval',
    formats: 'format',
    logarithmic: 'log',
    colours: 'colors colormap colourmap cmap',
    probes: 'probe gauges gages',
    integrals: 'integral',
    forces: 'force',
  },
  'output.freeStream': { ...VARIABLE_WORDS, length: 'chord diameter' },
};

/** The usual words for the keys of the mapping at a path. */
export function keyWords(path: KeyPath): Words {
  if (path[0] === 'boundaries' && path.length > 1) return { ...VARIABLE_WORDS, T: 'temperature' };
  const section = path.join('.');
  return Object.hasOwn(SECTION_WORDS, section) ? SECTION_WORDS[section] : {};
}

export const CHOICE_WORDS: Words = {
  wall: 'reflecting reflective reflect slip slipwall freeslip',
  'no-slip': 'noslipwall',
  mirror: 'symmetry symmetric',
  outflow: 'extrap extrapolation transmissive zerogradient',
  farfield: 'freestream',
  euler: 'hydro',
  line: '1d',
  'shallow-water': 'swe',
  'linearised-euler': 'linearizedeuler',
  triangles: 'triangular',
  greys: 'grays gray grey',
  none: 'off false',
};

const KEY_ADVICE: Words = {
  'The number of cells is mesh.cells, as in cells: [200, 100].': 'nx ny nx1 nx2 mx my cells resolution',
  'The domain is mesh.x and mesh.y, as in x: [0, 1].':
    'xmin xmax ymin ymax x1min x1max x2min x2max xlower xupper ylower yupper lower upper domain',
  'There is no third dimension.': 'z nz nx3 x3min x3max zmin zmax',
  'The CFL number is scheme.cfl. Its stable values are lower than in finite volume codes, so start without it.':
    'cfl cflnumber cfldesired courant',
  'The end time is time.end.': 'end tend tfinal tlim tmax',
  'A fixed step is time.step, and the time between frames is output.every.': 'dt numoutputtimes nout frames',
  'It belongs under equation, if that has such a key.': 'gamma gravity source bathymetry viscosity resistivity',
  'For euler and mhd give viscosity, the dynamic one. A kinematic one is written as in viscosity: 1e-3*rho.':
    'nu mu nuiso re reynolds kinematicviscosity',
  'A variable stands under initial, and is indented.': 'rho density p pressure u v vx vy',
  'It belongs under scheme.': 'limiter order',
  'Named numbers and formulas go under define.': 'parameters params constants problem',
  'Boundary kinds go under boundaries, as in left: wall.': 'ix1bc ox1bc ix2bc ox2bc bclower bcupper periodic',
  'Notes go in description, or in a comment after #.': 'remarks notes note comment comments',
};

export function adviseOnKey(key: string, keys: readonly string[]): string {
  const [outer, ...inner] = key.split('.');
  if (inner.length > 0 && keys.includes(outer)) return `In a file, nest it: ${outer}: { ${inner.join('.')}: ... }.`;
  return [lookUp(key, KEY_ADVICE), suggest(key, keys)].filter(Boolean).join(' ');
}

const VARIABLE_ADVICE: Words = {
  'A state is given in primitive variables, so work those out from it.':
    'T temperature e energy rhou rhov rhow rhoe hu hv momentum mom1 mom2 mom3 mx my xmomentum ymomentum',
  'Give each variable one formula for the whole domain, such as where(x < 0.5, 1, 0.125).': 'left right',
  'Give each component its own key.': 'velocity vel b magneticfield',
  'Give the depth, as in h: 1 - bathymetry for a surface at 1.': 'eta surface level',
};

export function adviseOnVariable(name: string, variables: readonly string[]): string {
  return [lookUp(name, VARIABLE_ADVICE), suggest(name, variables)].filter(Boolean).join(' ');
}
