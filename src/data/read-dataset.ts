import type { Interval } from '../mesh/mesh.js';
import { decodeText } from '../text.js';
import { refuse, type Dataset } from './dataset.js';
import { isAsciiGrid, isMarked, readAsciiGrid } from './formats/ascii-grid.js';
import { asCells, readPoints } from './formats/columns.js';
import { isTiff, readGeoTiff } from './formats/geotiff.js';
import { NPY_MAGIC, PICKLED, readNpy } from './formats/npy.js';
import { Raster, type Cells, type Interpolation } from './raster.js';
import { Scatter } from './scatter.js';
import { Table } from './table.js';

export interface DataOptions {
  readonly x?: Interval;
  readonly y?: Interval;
  readonly interpolation?: Interpolation;
  readonly noData?: number;
  readonly column?: string | number;
  readonly band?: number;
}

function only(options: DataOptions, what: string, ...keys: (keyof DataOptions)[]): void {
  const stray = Object.keys(options).find((key) => !(keys as string[]).includes(key));
  if (stray) refuse(`it is ${what}, which takes no ${stray}. Remove that key.`);
}

function raster(grid: Cells, options: DataOptions, usual: Interpolation = 'linear'): Raster {
  const { x = grid.x, y = grid.y, noData = NaN, interpolation = usual } = options;
  if (!x || (!y && grid.cells[1] > 1))
    refuse('it does not say where it lies. Add its outer edges, as in x: [0, 2], y: [0, 1].');
  const values = grid.values.map((value) => (isMarked(value, noData) ? NaN : value));
  return new Raster({ ...grid, values, x, y }, interpolation);
}

/** Tells the format by the contents. An InputError says what is wrong, but not with which file. */
export function readDataset(bytes: Uint8Array, options: DataOptions, warn: (message: string) => void): Dataset {
  const start = String.fromCharCode(...bytes.subarray(0, 8));
  const gridKeys = ['x', 'y', 'interpolation', 'noData'] as const;
  if (start.startsWith(NPY_MAGIC)) {
    only(options, 'a NumPy array', ...gridKeys);
    return raster(readNpy(bytes), options, 'conservative');
  }
  if (isTiff(bytes)) {
    only(options, 'a GeoTIFF', ...gridKeys, 'band');
    return raster(readGeoTiff(bytes, options.band, warn), options);
  }
  if (bytes[0] === 0x80 && bytes[1] <= 5) refuse(PICKLED);
  if (start.startsWith('PK\x03\x04'))
    refuse('it is a zip archive, as .npz and .xlsx files are. Save one array with numpy.save, or one sheet as CSV.');
  if (start.startsWith('\x1f\x8b')) refuse('it is compressed by gzip. Unpack it first.');
  const text = decodeText(bytes);
  if (isAsciiGrid(text)) {
    only(options, 'an ESRI ASCII grid', ...gridKeys);
    return raster(readAsciiGrid(text), options);
  }
  const points = readPoints(text, options.column, options.noData);
  const { places, values } = points;
  const grid = places.length === 2 ? asCells(points) : undefined;
  if (grid) {
    only(options, 'a table of points on a grid', 'column', 'noData', 'interpolation');
    return raster(grid, options);
  }
  only(options, places.length === 1 ? 'a table of one argument' : 'a table of scattered points', 'column', 'noData');
  return places.length === 1 ? new Table(places[0], values) : new Scatter(places[0], places[1], values);
}
