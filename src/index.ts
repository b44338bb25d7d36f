/// <reference types="@webgpu/types" preserve="true" />
export { builtInCase, builtInSource, listCases, type CatalogueEntry } from './case/catalogue.js';
export { checkCase, varyCase, type Case, type CaseDescription } from './case/check.js';
export type { CaseSource, Overrides } from './case/source.js';
export { preloadData } from './data/formats/geotiff.js';
export { InputError, RunError } from './errors.js';
export { Gpu } from './gpu/device.js';
export { forEachCell } from './run/cells.js';
export { compare, type Comparison } from './run/compare.js';
export { converge, type Convergence } from './run/converge.js';
export type { Force } from './run/measurements/forces.js';
export { Simulation, type Diagnostics, type Summary } from './run/simulation.js';
export { solve, type CellTable, type RunProgress, type Solution } from './run/solve.js';
export type { Piece } from './solver/piece.js';
